"""Speed and memory, as ratios of runs made side by side. Start it with scripts/bench.sh."""
import argparse
from pathlib import Path

import cube3_bench
import explore_bench
import gl_bench
import memory_bench
import memory_study
import ratios_bench
import sweep_bench
import viewer_bench
import timing_bench
import voxelizer_bench
from measure import Runner

SUITES = {"ratios": ratios_bench.run, "timing": timing_bench.run,
          "cube3": cube3_bench.run, "voxelizer": voxelizer_bench.run,
          "voxelizer-hardware": voxelizer_bench.hardware_times, "dram": memory_bench.run,
          "cube4-scaling": memory_bench.scaling, "cube4-sharing": memory_bench.sharing,
          "memory-study": memory_study.run, "gl": gl_bench.run, "sweep": sweep_bench.run,
          "explore": explore_bench.run, "viewer": viewer_bench.run}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("--only", choices=SUITES, help="run one suite")
    parser.add_argument("--repeats", type=int, default=5, help="the best of this many counts")
    arguments = parser.parse_args()
    for name, suite in SUITES.items():
        if arguments.only in (None, name):
            suite(Runner(arguments.build, arguments.repeats))


if __name__ == "__main__":
    main()
