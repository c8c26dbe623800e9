#!/usr/bin/env bash
# Fails if a folder of model/ includes one that is not below it.
set -euo pipefail
cd "$(dirname "$0")/../model"

declare -A may_include=(
  [base]=""
  [params]="base"
  [scene]="base params"
  [io]="base params scene"
  [sim]="base params"
  [memory]="base params sim"
  [cube]="base params scene rtl"
  [cube3]="base params scene sim memory rtl cube"
  [cube4]="base params scene sim memory rtl cube"
  [wires]="base scene sim memory cube cube3 cube4"
  [platform]="base params scene sim memory rtl cube cube3 cube4 wires"
  [gl]="base params scene memory"
  [hdl]="base io"
  [cosim]="base params scene sim memory rtl cube cube3 cube4 wires hdl"
  [synth]="base io hdl"
  [cost]="base params scene io rtl"
  [reference]="base params scene"
  [study]="base params scene io sim memory cube cube3 cube4 gl hdl cosim synth cost reference"
  [cli]="base params scene io sim hdl synth study"
  [inventor]=""
  [viewer]="inventor"
)

status=0
for folder in */; do
  layer=${folder%/}
  allowed="$layer ${may_include[$layer]}"
  if grep -rn '^#include "' "$layer" | grep -vE "#include \"(${allowed// /|})/"; then
    echo "model/$layer may include only: $allowed" >&2
    status=1
  fi
done
exit "$status"
