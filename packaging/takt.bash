# shellcheck shell=bash
# Completion of takt and taktd for bash, from what --help says. Where it has no answer, bash offers the names of files.

_takt_complete() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words='' word help commands
  local -a command=("${1/#\~\//$HOME/}")
  # Only words that --help lists as commands are passed on, so nothing is ever carried out.
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}" ''; do
    help=$("${command[@]}" --help 2>/dev/null)
    commands=$(awk '/^[^ ]/ { lists = $0 != "Options:" && $0 != "Positionals:" } lists && /^  [a-z]/ { print $1 }' <<<"$help")
    [[ -n $word && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]] || break
    command+=("$word")
  done
  case $previous in
    --dialect) words='iec codesys openplc' ;;
    --role) words='view operate engineer' ;;
    --cpu) words='generic native x86-64-v2 x86-64-v3 x86-64-v4' ;;
    --rs485) words='adapter rts inverted-rts' ;;
    *)
      if [[ $current == -* ]]; then
        words=$(awk '/^  -/ { gsub(/,/, " ", $1); print $1 }' <<<"$help")
      elif ((${#command[@]} == COMP_CWORD)); then
        words=$commands
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _takt_complete takt taktd
