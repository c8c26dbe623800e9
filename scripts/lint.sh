#!/usr/bin/env bash
# Runs the linters on the source and the tests. --fix reformats the C++ first.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

install_missing "${build_packages[@]}" "${test_packages[@]}" "${bench_packages[@]}" \
  "${viewer_packages[@]}" "${lint_packages[@]}"
mapfile -t cpp < <(find model tb -name '*.cpp' -o -name '*.hpp' | sort)

[[ ${1:-} != --fix ]] || clang-format -i "${cpp[@]}"
clang-format --dry-run --Werror "${cpp[@]}"
if grep -n '<fmt/core.h>' "${cpp[@]}"; then
  echo "Include <fmt/format.h>: current fmt does not declare fmt::format in core.h" >&2
  exit 1
fi
mapfile -t shell < <(find scripts rtl -name '*.sh' -o -name '*.bash')
shellcheck -x "${shell[@]}" .ci/run
flake8 scripts tb
for folder in tb/bench scripts/report; do
  mypy --strict --cache-dir "$build/mypy" "$folder"
done
mypy --strict --cache-dir "$build/mypy" --config-file scripts/python/pyproject.toml \
  scripts/python/cubesim
scripts/check_layers.sh
# Each line of a folder's lint.txt is a top and its parameters. The default is its last module.
# The folder's lint.vlt may waive warnings.
for list in rtl/*/files.f; do
  mapfile -t waivers < <(find "${list%/*}" -name lint.vlt)
  while read -r -a words; do
    [[ ${words[0]:-#} != '#'* ]] || continue
    parameters=("${words[@]:1}")
    verilator --lint-only -Wall --assert --top-module "${words[0]}" "${parameters[@]/#/-G}" \
      "${waivers[@]}" -F "$list"
  done < <(cat "${list%/*}/lint.txt" 2>/dev/null || basename -s .sv "$(tail -n 1 "$list")")
done

# A layer at a time: most of clang-tidy's work is on headers, and it would redo that for each file.
build=$build/lint
rm -f "$build/build.ninja"  # Nothing is built there, so nothing else would notice a new file.
configure -DCUBESIM_TESTS=ON -DCUBESIM_BENCHMARKS=ON -DCUBESIM_VIEWER=ON
cp tb/.clang-tidy "$build/tb"
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$build/compile_commands.json" | tac |
  xargs -d '\n' -P "$(nproc)" -n 1 clang-tidy-19 -p "$build" --quiet \
    --checks=-bugprone-suspicious-include \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics \
    --extra-arg=-Wno-enum-constexpr-conversion  # In Boost, which OpenVDB includes.
echo "lint: clean"
