# Turns the --help of the command `title` into a part of a manual page.

function escaped(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/'/, "\\(aq", text)
  return "\\&" text
}

NR == 1 {
  summary = $0
  next
}

/^Usage: / {
  usage = escaped(substr($0, 8))
  if (title ~ / /) {
    print ".SS " escaped(title) "\n" usage "\n.PP\n" escaped(summary)
  } else {
    print ".SH NAME\n" title " \\- " summary "\n.SH SYNOPSIS\n" usage "\n.SH DESCRIPTION"
  }
  next
}

/^[^ ].*:$/ {
  if (title !~ / /) {
    print ".SS " escaped(substr($0, 1, length($0) - 1))
  }
  next
}

# Every command has it.
/^  -h,--help/ && title ~ / / {
  next
}

# An item's text follows after two blanks or more, or on a line of its own.
/^  [^ ]/ {
  item = substr($0, 3)
  text = ""
  if (match(item, /  +/)) {
    text = substr(item, RSTART + RLENGTH)
    item = substr(item, 1, RSTART - 1)
  }
  sub(/ (Excludes|Needs):.*/, "", item)
  sub(/ REQUIRED/, "", item)
  sub(/,--/, ", --", item)
  print ".TP\n\\fB" escaped(item) "\\fR"
  if (text != "") {
    print escaped(text)
  }
  next
}

/^$/ {
  is_after_gap = 1
  next
}

{
  if (is_after_gap && $0 !~ /^ /) {
    print ".PP"
    is_after_gap = 0
  }
  sub(/^ +/, "")
  print escaped($0)
}
