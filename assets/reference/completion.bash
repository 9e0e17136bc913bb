_maquette() {
  local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} choices
  if [[ $word == -* ]]; then
    choices=$(_maquette_flags "$command")
  elif ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    choices=$(_maquette_commands)
  else
    choices=$(_maquette_values "$command" "${COMP_WORDS[COMP_CWORD - 1]}")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  if ((COMP_CWORD == 1)) && [[ $word != -* ]]; then
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
  fi
}

# Where nothing fits, the shell offers files.
complete -o default -o filenames -F _maquette maquette
