#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to ctest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}" "${test_packages[@]}" "${synth_packages[@]}"
configure -DCUBESIM_TESTS=ON ${CUBESIM_WERROR:+"-DCUBESIM_WERROR=$CUBESIM_WERROR"}
compile all
if [[ -n ${CUBESIM_DATA:-} ]]; then
  CUBESIM_DATA=$(realpath "$CUBESIM_DATA")  # The tests run in other folders.
fi
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
