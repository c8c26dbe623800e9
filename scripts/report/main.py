"""Makes report.html and finding.txt in the working folder: main.py RESULTS TARGET_FPS [SYNTH...]

If the results are at fault it makes refusal.txt instead, and if a plot lacks matplotlib, nothing.
"""
import gc
import sys
from pathlib import Path

from compare_page import compare_page
from explore_page import explore_page
from replay_page import replay_page
from reproduce_page import reproduce_page
from results import Refusal, kind_of
from run_page import run_page
from sweep_page import sweep_page


def write(name: str, text: str) -> None:
    Path(name).write_text(text, encoding="utf-8", errors="replace")


def main(folder: Path, target: float, synth: list[Path]) -> None:
    kind = kind_of(folder)
    if kind == "sweep":
        page = sweep_page(folder, target, synth)
    elif synth:
        raise Refusal(f"--synth is for a sweep, and {folder} holds a {kind}")
    elif kind == "run":
        page = run_page(folder, target)
    elif kind == "search":
        page = explore_page(folder, target)
    elif target > 0:
        raise Refusal(f"--target-fps is for a sweep or a run, and {folder} holds a {kind}")
    else:
        page = {"comparison": compare_page, "reproduction": reproduce_page,
                "replay": replay_page}[kind](folder)
    write("finding.txt", "".join(sentence + "\n" for sentence in page.findings))
    write("report.html", page.html())


if __name__ == "__main__":
    gc.disable()  # Nearly all that is made lives to the end, so collecting only takes time.
    try:
        main(Path(sys.argv[1]), float(sys.argv[2]), [Path(word) for word in sys.argv[3:]])
    except ModuleNotFoundError as error:
        if error.name != "matplotlib":
            raise
    except Refusal as refusal:
        write("refusal.txt", str(refusal))
    except (LookupError, TypeError, ValueError, ZeroDivisionError) as error:
        write("refusal.txt", f"{sys.argv[1]}: the results are not as cubesim wrote them: {error!r}")
