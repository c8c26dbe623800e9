#!/usr/bin/env bash
# A debug build by Clang with the address and undefined-behaviour sanitizers. Runs the unit tests in
# it, holds its results to the release build's, and fuzzes the parsers.
# Usage: sanitize.sh [--quick] [RUNS [SEED]]
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

# The last three spend their time in Verilog, which the sanitizers do not see.
left_out='cli/|mesa:|icarus:|rtl coverage:|cube3 rtl: the top'
if [[ ${1:-} == --quick ]]; then
  shift
  # The longest property tests, of units that shorter tests run too.
  left_out+='|accuracy: within one code at 1024|machine: skewed memory has no conflict'
  left_out+='|(voxelizer|cube4): no pipeline count|series: no memory|voxelizer rtl: so does'
  left_out+='|cube3 rtl: (each unit alone, on random|the datapath units)'
  left_out+='|timing: running ahead|pins: the tops|explore: no renderer beats|cube3 rtl: a series'
  left_out+='|renderer rtl: (the top|a series)|voxelizer rtl: the top|memories: '
fi

install_missing "${build_packages[@]}" "${test_packages[@]}" "${sanitize_packages[@]}"
configure
compile cubesim
export CUBESIM=$build/cubesim

# Verilated modules have no sanitizers, so those of the release build's tests serve here too.
cache=$build/rtl-cache
build=$build/sanitize
CC=clang-19 CXX=clang++-19 configure -DCUBESIM_SANITIZE=ON -DCUBESIM_TESTS=ON \
  -DCMAKE_BUILD_TYPE=Debug "-DCMAKE_CXX_FLAGS_DEBUG=-O1 -gline-tables-only -w" \
  -DCUBESIM_VOXELIZER_PIPELINES= "-DCUBESIM_TEST_CACHE=$cache"
compile all
tests=(ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error)
# SystemC's threads switch stacks in a way that crashes the check for uses after a return.
threaded='^pins:|peripheral'
"${tests[@]}" -E "^($left_out)|$threaded"
ASAN_OPTIONS=detect_stack_use_after_return=0 "${tests[@]}" -R "$threaded" -E "^($left_out)"
ASAN_OPTIONS=detect_leaks=0 "${tests[@]}" -R '^mesa:'  # Mesa keeps some memory to the end.
CUBESIM_OTHER=$build/cubesim /usr/bin/python3 -B -m pytest -q -p no:cacheprovider \
  "$root/tb/cli/test_determinism.py"

rm -rf "$build/corpus"
mkdir "$build/corpus"
/usr/bin/python3 -B "$root/tb/fuzz/seeds.py" "$build/corpus"
# teem leaks on some of the headers that it refuses.
ASAN_OPTIONS=detect_leaks=0 "$build/fuzz_parsers" -runs="${1:-50000}" -seed="${2:-1}" -timeout=20 \
  -max_len=2048 -verbosity=0 -print_funcs=0 -artifact_prefix="$build/" "$build/corpus"
echo "sanitizers and fuzzer: clean"
