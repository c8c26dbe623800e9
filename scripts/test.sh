#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to ctest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

if [[ -v CUBESIM_DATA ]]; then
  if [[ ! -d $CUBESIM_DATA ]]; then
    echo "CUBESIM_DATA: '$CUBESIM_DATA' is not a folder; unset it to skip the tests on public data" >&2
    exit 2
  fi
  CUBESIM_DATA=$(realpath "$CUBESIM_DATA")  # The tests run in other folders.
fi
install_missing "${build_packages[@]}" "${test_packages[@]}" "${synth_packages[@]}"
configure -DCUBESIM_TESTS=ON ${CUBESIM_WERROR:+"-DCUBESIM_WERROR=$CUBESIM_WERROR"}
compile all
# One more than the cores, since a test may sleep, or wait for a module that another is Verilating.
ctest --test-dir "$build" --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error "$@"
