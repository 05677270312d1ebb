#!/usr/bin/env bash
# Usage: help_test.sh FOLDER_OF_THE_PROGRAMS
set -euo pipefail
packaging=$(realpath "$(dirname "$0")/../../packaging")
PATH=$1:$PATH
status=0

expect() {
  if [[ $1 != *"$2"* ]]; then
    printf 'expected: %s\nin: %.2000s\n' "$2" "$1" >&2
    status=1
  fi
}

# On one line, with groff's warnings.
page() { "$packaging/write-manual" "$@" | groff -man -ww -Tascii -P-cbou 2>&1 | tr -s ' \n' ' '; }

takt=$(page takt 1)
taktd=$(page taktd 8)
expect "$takt" 'NAME takt - Takt, an IEC 61131-3 PLC for Linux SYNOPSIS'
expect "$takt" 'takt load takt load [OPTIONS] PATH... Load a program and start it'
expect "$takt" '--online Change it between two scans, keeping the variables --dry-run'
expect "$takt" '--cold Initialise all variables, also the retained ones'
expect "$takt" "takt dp set-address takt dp set-address [OPTIONS]"
expect "$taktd" '--listen HOST:PORT Also serve the API by HTTPS'
[[ $takt$taktd != *troff:* ]] || expect "$takt$taktd" 'no warning'

# shellcheck source=/dev/null
source "$packaging/takt.bash"
offers() {
  COMP_WORDS=("$@")
  COMP_CWORD=$(($# - 1))
  _takt_complete "$1"
  echo "<${COMPREPLY[*]}>"
}

expect "$(offers takt st)" '<start stop status>'
expect "$(offers takt token '')" '<add list revoke>'
expect "$(offers takt dp io 22 --wa)" '<--wait --watchdog>'
expect "$(offers takt build . --dialect c)" '<codesys>'
expect "$(offers takt build '')" '<>'
expect "$(offers takt nonsense '')" '<>'
expect "$(offers taktd --s)" '<--state --simulate>'
exit "$status"
