# shellcheck shell=bash
# Completion for bash. It asks the program for its commands, options, parameters and their values.

_cubesim_values() {
  "$1" params "$2" 2>/dev/null |
    sed -n "/^$2 = /s/.*(\([a-z0-9-]*\(, [a-z0-9-]*\)\+\))\$/\1/p" | tr -d ,
}

_cubesim() {
  local program=$1 word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local command=${COMP_WORDS[1]} place words=
  for ((place = 2; place < COMP_CWORD - 1; place++)); do
    [[ ${COMP_WORDS[place]} != -- ]] || command=${COMP_WORDS[place + 1]}
  done
  # Bash makes a word of the = in KEY=VALUE.
  if [[ $word == = ]]; then
    words=$(_cubesim_values "$program" "$before")
    word=
  elif [[ $before == = ]]; then
    words=$(_cubesim_values "$program" "${COMP_WORDS[COMP_CWORD - 2]}")
  elif ((COMP_CWORD == 1)); then
    words=$("$program" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\) .*/\1/p')
  elif [[ $before == -- ]]; then
    words="render voxelize"
  elif [[ $before == --set || $before == --vary ]]; then
    words=$("$program" params | sed -n 's/^\([a-z0-9_.]*\) = .*/\1=/p')
    [[ $before == --set ]] || words+=" input= preset="
    compopt -o nospace 2>/dev/null
  elif [[ $before == --arch || $before == --engine ]]; then
    words=$(_cubesim_values "$program" "${before#--}")
  elif [[ $before == --minimize ]]; then
    words="area power"
  elif [[ $before == characterize && $word != -* ]]; then
    words="cube3 cube4 voxelizer"
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null |
      sed -n 's/^  \(-.,\)\?\(--[a-z-]*\).*/\2/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _cubesim cubesim
