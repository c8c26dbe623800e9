"""The proxy methods against each other, and the emulator against llvmpipe."""
from measure import Runner, heading, row

VIEW = ["view.azimuth=30", "view.elevation=20", "view.zoom=1.3"]


def run(runner: Runner) -> None:
    heading("proxy method", "ns a slice", "vertices a slice", "÷ MC slicing (the paper: 4 to 5)")
    runs = runner.best(*[runner.peer("proxy_methods", method) for method in "012"])
    for name, each in zip(["MC slicing", "convex hull", "marching tetrahedra"], runs):
        row(name, f"{each['seconds'] * 1e9:.1f}", f"{each['count'] / 1000:.1f}",
            f"{each['seconds'] / runs[0]['seconds']:.1f}")

    heading("volume", "threads", "`slices-3d`, s", "llvmpipe ÷ ours (≥ 1)",
            "llvmpipe with no table ÷ ours", "peak MB", "volume, texture and frame buffer, MB")
    for name, transfer in [("phantom:256", "auto"), ("marschner-lobb:256", "grey")]:
        volume, words = f"builtin:{name}", [*VIEW, f"transfer.function={transfer}"]
        for threads in [1, 2]:
            ours, table, plain = runner.best(
                f"render {volume} --arch slices-3d --threads {threads} --set "
                + " --set ".join(words),
                *[runner.llvmpipe(threads, volume, kind, *words) for kind in ["table", "plain"]])
            held = 2 * ours["volume_voxels"] + ours["gl"]["preloaded_bytes"] + 24 * 512 ** 2
            row(name, str(threads), f"{ours['seconds']:.2f}",
                *[f"{peer['seconds'] / ours['seconds']:.1f}" for peer in (table, plain)],
                f"{ours['megabytes']:.0f}", f"{held / 1e6:.0f}")
