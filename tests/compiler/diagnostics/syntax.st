// case: ELSE IF far from where the parser notices
PROGRAM main
VAR x : INT; END_VAR
  IF x = 1 THEN
    x := 2;
  ELSE IF x = 2 THEN // E103: write ELSIF
    x := 3;
  ELSE
    x := 4;
  END_IF;
  x := x + 1;
END_PROGRAM

// case: a chain of ELSE IF is one mistake, and a proper nested one is none
PROGRAM main
VAR x : INT; END_VAR
  IF x = 0 THEN x := 1; ELSE IF x = 9 THEN x := 0; END_IF; END_IF;
  FOR x := 1 TO 3 DO
    IF x = 1 THEN ;
    ELSE IF x = 2 THEN ; // E103: write ELSIF
    ELSE IF x = 3 THEN ;
    END_IF;
  END_FOR;
END_PROGRAM

// case: several mistakes in one body, each with one message, and type errors besides
PROGRAM main
VAR x : INT; b : BOOL; END_VAR
  x := 1 // E102: ';' is missing after '1'
  x := (x + 2; // E102: ')' is missing
  IF b // E102: THEN is missing after 'b'
    x := 3;
  END_IF;
  x = 4; // E101: ':=' assigns and '=' compares
  IF x := 4 THEN b := TRUE; END_IF; // E101: ':=' assigns and '=' compares
  WHILE b THEN x := 5; END_WHILE; // E101: expected DO
  x := x + ; // E102: a value is missing after '+'
  b := x; // E301: compare it
END_PROGRAM

// case: mistakes in several units
FUNCTION f : INT
VAR_INPUT a : INT END_VAR // E102: ';' is missing
  f := a;
END_FUNCTION
FUNCTION g : INT
  g := f(1 2); // E102: is missing after '1'
END_FUNCTION
PROGRAM main
VAR x : INT; END_VAR
  x := f(x) + g() + y; // E201: 'y' is not declared
END_PROGRAM

// case: misspelt keywords
PROGRAM main
VAR x : INT; END_VAR
  IF x = 1 THNE x := 2; END_IF; // E101: did you mean 'THEN'?
  IF x = 1 THEN x := 2;
  ELSEIF (x = 2) THEN x := 3; // E101: did you mean 'ELSIF'?
  END_IF;
  WHLIE x > 0 DO x := 0; END_WHILE; // E101: did you mean 'WHILE'?
END_PROGRAM

// case: a misspelt end passes as a statement
PROGRAM main
VAR x : INT; END_VAR
  IF x = 1 THEN
    x := 2;
  ENDIF; // E101: did you mean 'END_IF'?
  x := 3;
END_PROGRAM

// case: an end in two words
PROGRAM main
VAR x : INT; END_VAR
  FOR x := 1 TO 2 DO
    ;
  END FOR; // E101: did you mean 'END_FOR'?
END_PROGRAM

// case: the indentation tells which block is open
PROGRAM main
VAR x : INT; END_VAR
  IF x = 1 THEN
    IF x = 2 THEN // E102: this IF has no END_IF
      x := 3;
  END_IF;
END_PROGRAM

// case: the wrong end
PROGRAM main
VAR x : INT; END_VAR
  WHILE x > 0 DO
    x := 0;
  END_FOR; // E101: expected END_WHILE
END_PROGRAM

// case: declarations are not closed
PROGRAM main
VAR // E102: this VAR has no END_VAR
  x : INT;
  x := 1;
END_PROGRAM

// case: declarations are not opened
PROGRAM main
  x : INT; // E102: VAR is missing
END_VAR
END_PROGRAM

// case: a unit is not closed
FUNCTION_BLOCK first // E102: this FUNCTION_BLOCK has no END_FUNCTION_BLOCK
VAR x : INT; END_VAR
  x := 1;
PROGRAM main
END_PROGRAM

// case: the file ends early
PROGRAM main // E102: this PROGRAM has no END_PROGRAM
VAR x : INT; END_VAR
  x := 1;

// case: mistakes in declarations
PROGRAM main
VAR
  a INT; // E102: ':' is missing
  b : ; // E102: a type is missing
  type : INT; // E101: is a keyword
  c := INT; // E101: expected ':'
  d : ARRAY[1..3] INT; // E102: OF is missing
END_VAR
END_PROGRAM

// case: a statement beyond repair is skipped
PROGRAM main
VAR x : INT; END_VAR
  x := ] 1 ) * OF 2; // E101: did not expect ']'
  x := 1;
  x := TRUE; // E301: BOOL
END_PROGRAM

// case: signs of other languages
PROGRAM main
VAR a, b : BOOL; END_VAR
  a := a != b; // E104: write '<>'
  a := a && b; // E104: write AND
  a := !b; // E104: write NOT
  a := 1 – 1 = 0; // E104: plain minus
END_PROGRAM

// case: letters of other alphabets
PROGRAM main
VAR größe : INT; END_VAR // E104: only the letters A to Z
END_PROGRAM

// case: comments nest
PROGRAM main
  (* one (* two *) // E105: each '(*' inside it
END_PROGRAM

// case: literals and addresses
PROGRAM main
VAR t : TIME; w : WORD; s : STRING; d : DT; b : BOOL; END_VAR
  t := T#5; // E106: units
  t := T#1s1m; // E106: from large to small
  w := 16#FG; // E106: digit
  w := 18446744073709551616; // E106: no integer type
  s := '100$ each'; // E106: '$' is followed by
  d := DT#2024-01-01-24:00:00; // E106: 23:59:59
  b := %IX0.8; // E107: a bit number is 0 to 7
  w := %IW65535; // E107: ends at byte 65535
  w := %IW1.2; // E107: one number
END_PROGRAM

// case: a line of IL
PROGRAM main
VAR a, b : INT; END_VAR
  LD a b // E102: is missing after 'a'
  ST b
END_PROGRAM

// case: charts and configurations
PROGRAM main
VAR go : BOOL; END_VAR
  INITIAL_STEP a END_STEP // E102: ':' is missing
  STEP b: END_STEP
  TRANSITION FROM a TO b := go END_TRANSITION // E102: ';' is missing
END_PROGRAM
CONFIGURATION cell
  TASK t(INTERVAL := T#1s PRIORITY := 1); // E102: ',' is missing
END_CONFIGURATION

// case: namespaces
END_NAMESPACE // E101: no NAMESPACE is open
NAMESPACE drives // E102: no END_NAMESPACE
