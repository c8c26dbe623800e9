"""Writes a good input of each kind into a folder, for the fuzzer to start from."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
import liberty_files  # noqa: E402
import mesh_seeds  # noqa: E402
import volume_seeds  # noqa: E402

SEEDS = [
    *volume_seeds.SEEDS, *mesh_seeds.SEEDS,
    ("config", '[view]\nfov = 3e1\n[transfer]\nfunction = [[0, 1, 1, 1, 0.5]]\ngradient = "edges"'),
    ("set", "cut.planes=[[1,0,0,2]]"), ("set", "section.min=0,0,0.5"),
    ("vary", "a=1:8:x2,[1,2],0:3"),
    ("sweep", 'command = ["render"]\n[vary]\na.b = "1:4"\nc = [1, true]\n[slurm]\ntime = 5'),
    ("liberty", liberty_files.library()),
    ("trace", "0x40 WRITE 3 # a\r\nLD 64\nST 0x80000\n0x40 R\n0x0 READ 9000\n"),
    ("json", '{"a": {"b": [1, 2], "c": 0.5}, "d": "e"}'),
]

for number, (name, content) in enumerate(SEEDS):
    data = content.encode() if isinstance(content, str) else content
    Path(sys.argv[1], f"seed{number}").write_bytes(name.encode() + b"\n" + data)
