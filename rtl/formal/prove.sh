#!/usr/bin/env bash
# Proves properties of the Verilog in the folder above this one, with Yosys.
#
#   prove.sh                    every proof, at the sizes listed below
#   prove.sh channel            one proof, at its sizes
#   prove.sh channel Depth=6    one proof, with these parameters
#
# A proof that fails leaves its counterexample in the current folder, as NAME_proof.vcd.
set -euo pipefail
rtl=$(cd "$(dirname "$0")/.." && pwd)

# Each is a proof, the machine whose files.f has its modules, and its parameters.
cases=(
  "channel cube4 Depth=1"
  "channel cube4 Depth=2"
  "channel cube4 Depth=3"
  "channel cube4 Depth=4"
  "skew cube3 Lanes=2"
  "skew cube3 Lanes=8"
  "skew cube3 Lanes=32"
  "skew cube3 Lanes=128"
  "skew cube3 Lanes=512"
  "rotator cube3 Lanes=2"
  "rotator cube3 Lanes=8"
  "region cube4 Lanes=2"
)

# The longest induction to try. A channel needs 2 * Depth - 1 cycles.
most_cycles=40

refuse() {
  echo "prove.sh: $1" >&2
  exit 2
}

prove() {
  local name=$1 machine=$2 parameter overrides="" sources verdict
  shift 2
  for parameter in "$@"; do overrides+=" -set ${parameter/=/ }"; done
  sources=$(sed -n "s|^\([^ ]*\.sv\).*|rtl/$machine/\1|p" "$rtl/$machine/files.f" | tr '\n' ' ')

  # An undriven or unknown value becomes a free one, so that no proof can rest on it.
  rm -f "$scratch/counterexample.vcd"
  if (cd "$scratch" && yosys -p "
      read_verilog -sv -formal -defer $sources rtl/formal/${name}_proof.sv
      chparam $overrides \$abstract\\${name}_proof
      hierarchy -check -top ${name}_proof
      proc; flatten; memory -nordff; $lower_checks
      setundef -undriven -anyseq; opt -fast -keepdc
      select -assert-min 1 t:\$assert
      sat -tempinduct -prove-asserts -maxsteps $most_cycles -show-public \
        -dump_vcd counterexample.vcd" >"$scratch/log" 2>&1); then
    verdict=$(grep -E 'SUCCESS!|FAIL!|proof failed' "$scratch/log" || true)
  else
    verdict=error
  fi

  case $verdict in
    *"Induction step proven: SUCCESS!")
      echo "proved  $name $*"
      return
      ;;
    *"base case: FAIL!")
      cp "$scratch/counterexample.vcd" "${name}_proof.vcd"
      echo "FAILED  $name $*: the counterexample is in ${name}_proof.vcd"
      ;;
    error) echo "FAILED  $name $*: $(grep ERROR "$scratch/log" || tail -n 3 "$scratch/log")" ;;
    *) echo "FAILED  $name $*: neither a proof nor a counterexample within $most_cycles cycles" ;;
  esac
  exit 1
}

command -v yosys >/dev/null || refuse "yosys is missing; on Debian: apt-get install yosys"
for parameter in "${@:2}"; do
  [[ $parameter =~ ^[A-Za-z]+=[1-9][0-9]*$ ]] || refuse "expected NAME=NUMBER, not '$parameter'"
done

# Newer versions of Yosys have a cell for an assertion that their `sat` cannot read.
lower_checks=""
if [[ $(yosys -h chformal) == *-lower* ]]; then lower_checks="chformal -lower"; fi

# Yosys's scripts cannot take every path, so it sees the sources through a link.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
ln -s "$rtl" "$scratch/rtl"

found=false
for each in "${cases[@]}"; do
  read -ra words <<<"$each"
  [[ $# == 0 || $1 == "${words[0]}" ]] || continue
  found=true
  if (($# > 1)); then
    prove "${words[@]:0:2}" "${@:2}"
    break
  fi
  prove "${words[@]}"
done
$found || refuse "'$1' is not one of channel, skew, rotator and region"
