// case: single instructions
PROGRAM main
VAR i : INT; b : BOOL; r : REAL; END_VAR
  ST i // E402: needs a current result
  LD i
  ADDD 1 // E401: did you mean 'ADD'?
  LD i
  JMPC end // E402: needs a BOOL
  LD r
  ST i // E301: the current result is REAL
  LD b
  S i // E301: needs a BOOL or a block instance
  LD // E401: takes one operand
  RET b // E401: takes no operand
  JMP ned // E201: did you mean 'end'?
end: LD b
  ) // E401: no parenthesis is open
end: LD b // E204: already declared
  AND( b
  JMPC end // E401: inside a parenthesis
  )
END_PROGRAM

// case: a backward jump brings another type
PROGRAM main
VAR i : INT; b : BOOL; END_VAR
  LD i
again:
  ST i
  LD b
  JMPC again // E402: it is BOOL here and INT on another way
END_PROGRAM

// case: one way brings no result
PROGRAM main
VAR i : INT; END_VAR
again: ST i // E402: there is none
  LD i
  JMP again
END_PROGRAM

// case: types may differ where the result is not used, and the wider one counts where it is
PROGRAM main
VAR i : INT; d : DINT; b : BOOL; END_VAR
  LD b
  JMPC unused
  LD i
unused: LD b
  JMPC wide
  LD i
  JMP both
wide: LD d
both: ST d
  ST i // E301: the current result is DINT
END_PROGRAM

// case: a body may start with a function that has no inputs
FUNCTION seven : INT seven := 7; END_FUNCTION
PROGRAM main
VAR b : BOOL; END_VAR
  seven
  ST b // E301: the current result is INT
END_PROGRAM
