#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Other arguments go to ctest.
# Usage: test.sh [--long] [ARGUMENT...]
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

# These take minutes, most of them in Verilator, Icarus, Yosys or a compiler, and the viewer's
# need Qt. They run with --long, or when -R names them.
long='^(cli/test_(synth|characterize|cube3_rtl|cube3_chip|renderer_rtl|worst_view'
long+='|install|tlm_example|proofs|export)$|icarus:|rtl coverage:'
long+='|(cube3|renderer) rtl: (the top|a series)|pins: the tops|viewer/)'
viewer=
[[ ${1:-} != --long && " $* " != *" -R "*viewer* ]] || viewer=ON
if [[ ${1:-} == --long ]]; then
  set -- -R "$long" "${@:2}"
elif [[ " $* " != *" -R "* ]]; then
  set -- -E "$long" "$@"
fi

if [[ -v CUBESIM_DATA ]]; then
  if [[ ! -d $CUBESIM_DATA ]]; then
    echo "CUBESIM_DATA: '$CUBESIM_DATA' is not a folder; unset it to skip the tests on public data" >&2
    exit 2
  fi
  CUBESIM_DATA=$(realpath "$CUBESIM_DATA")  # The tests run in other folders.
fi
install_missing "${build_packages[@]}" "${test_packages[@]}" "${synth_packages[@]}"
[[ -z $viewer ]] || install_missing "${viewer_packages[@]}" "${viewer_test_packages[@]}"
configure -DCUBESIM_TESTS=ON ${viewer:+-DCUBESIM_VIEWER=ON} \
  ${CUBESIM_WERROR:+"-DCUBESIM_WERROR=$CUBESIM_WERROR"}
compile all
# One more than the cores, since a test may sleep, or wait for a module that another is Verilating.
ctest --test-dir "$build" --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error "$@"
