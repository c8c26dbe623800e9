#!/usr/bin/env bash
# Measures speed and memory, and prints the tables of docs/performance.md. Takes --help.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}" "${bench_packages[@]}" "${viewer_packages[@]}" \
  "${viewer_test_packages[@]}"
configure -DCMAKE_BUILD_TYPE=Release -DCUBESIM_BENCHMARKS=ON -DCUBESIM_VIEWER=ON
compile cubesim cubesim-view
[[ " $* " == *" --only viewer "* ]] ||
  compile bare_clock openvdb_peer llvmpipe_peer rtl_peer pins_peer proxy_methods
python3 -B "$root/tb/bench/bench.py" "$build" "$@"
