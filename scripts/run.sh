#!/usr/bin/env bash
# Installs what is missing, builds cubesim and runs it. Without arguments, renders an MRI head.
# Only `view` installs and builds the viewer, and without further arguments it opens that head.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_missing "${build_packages[@]}"
[[ ${1:-} != synth ]] || install_missing "${synth_packages[@]}"
[[ -x $build/cubesim ]] || echo "Building cubesim; the first time takes a few minutes" >&2
if [[ ${1:-} == view ]]; then
  install_missing "${viewer_packages[@]}"
  configure -DCMAKE_BUILD_TYPE=Release -DCUBESIM_VIEWER=ON
  compile cubesim cubesim-view
else
  configure -DCMAKE_BUILD_TYPE=Release
  compile cubesim prebuilt_modules
fi

if [[ $# == 0 || $* == view ]]; then
  set -- "${1:-render}" /usr/share/mricron/templates/ch2.nii.gz --preset cube3-256 \
    --set pipelines=217 --set view.from=front --set view.azimuth=30 --set view.elevation=10 \
    --set view.zoom=1.35
  echo "cubesim $*" >&2
fi
exec "$build/cubesim" "$@"
