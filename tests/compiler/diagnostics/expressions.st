// case: nothing narrows by itself
PROGRAM main
VAR i : INT; u : UINT; d : DINT; l : LINT; ul : ULINT; r : REAL; lr : LREAL; w : WORD; t : TIME; s : STRING; ws : WSTRING; END_VAR
  i := d; // E301: DINT_TO_INT
  i := u; // E301: UINT_TO_INT
  u := i; // E301: INT_TO_UINT
  r := d; // E301: DINT_TO_REAL
  r := lr; // E301: LREAL_TO_REAL
  i := 1.0; // E301: TO_INT
  i := w; // E301: WORD_TO_INT
  t := 500; // E301: T#500ms
  ws := s; // E301: STRING_TO_WSTRING
  u := -1; // E303: 0..65535
  r := 1.0E39; // E303: too large for REAL
  l := l + ul; // E302: LINT and ULINT
  r := l * 1.5; // E302: convert one side
  s := s + 'x'; // E302: CONCAT
  r := r MOD 2.0; // E302: integers
  ul := -ul; // E302: signed type
  t := t / 0; // E304: zero
  t := t / 0.0; // E304: zero
  l := 16#FFFFFFFFFFFFFFFF * 16#FFFFFFFFFFFFFFFF; // E303: no integer type
  IF 1 < i < 5 THEN ; END_IF; // E302: join comparisons with AND
  IF i THEN ; END_IF; // E301: compare it
  IF NOT 5 = 6 THEN ; END_IF; // E302: the width
  i := i AND 7; // W902: AND for INT
  d := i + u;
  lr := d * r;
END_PROGRAM

// case: enumerations
TYPE Colour : (red, green); Mode : (manual, automatic); END_TYPE
PROGRAM main
VAR c : Colour; i : INT; END_VAR
  c := manual; // E301: Mode, but Colour
  c := 1; // E301: an integer, but Colour
  i := c; // E301: Colour, but INT
  c := Colour#gren; // E203: did you mean 'green'?
  c := Colour; // E311: not a variable
END_PROGRAM

// case: places
TYPE Point : STRUCT x : INT; END_STRUCT; END_TYPE
FUNCTION_BLOCK Block
VAR_IN_OUT shared : INT; END_VAR
VAR own : INT; END_VAR
VAR_TEMP passing : INT; ref : REF_TO INT; END_VAR
  ref := REF(passing); // E302: only for one call
END_FUNCTION_BLOCK
PROGRAM main
VAR CONSTANT most : INT := 5; END_VAR
VAR a : ARRAY[1..most] OF INT; p : REF_TO Point; b : Block; i : INT; w : WORD; r : REAL; END_VAR
  most := 6; // E305: CONSTANT
  i := a[most + 1]; // E303: the index 6 is outside 1..5
  i := a[r]; // E301: an index must be an integer
  i := i[1]; // E306: not an array
  i := a(1); // E307: square brackets
  i := p.x; // E203: write '^'
  r := r^; // E302: '**'
  i := b.passing; // E211: only while
  b.own := 1; // E305: only an instance's inputs
  w.16 := TRUE; // E303: 16 bits
  w.%B2 := 0; // E303: 16 bits
  p := REF(i); // E301: REF_TO INT
  i := b.own;
END_PROGRAM

// case: calls
FUNCTION scale : INT
VAR_INPUT value, factor : INT; END_VAR
VAR_OUTPUT clipped : BOOL; END_VAR
END_FUNCTION
FUNCTION toggle
VAR_IN_OUT flag : BOOL; END_VAR
END_FUNCTION
FUNCTION sum : INT
VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR
END_FUNCTION
PROGRAM main
VAR i : INT; b : BOOL; w : WORD; delay : TON; wide : ARRAY[1..2] OF DINT; lamp AT %QX0.0 : BOOL; END_VAR
  i := scale(1); // E308: takes 2 inputs, but 1 is given
  i := scale(valeu := 1); // E308: did you mean 'value'?
  i := scale(value := 1, value := 2); // E308: twice
  i := scale(value := 1, 2); // E308: cannot follow
  i := scale(clipped := b); // E308: write 'clipped =>'
  i := scale(value => i); // E308: write 'value :='
  i := scale(1, 2, clipped => i); // E301: BOOL, but INT
  i := scael(1, 2); // E201: did you mean 'scale'?
  i := DINT_TO_ITN(1); // E201: did you mean 'DINT_TO_INT'?
  dealy(IN := b); // E201: did you mean 'delay'?
  delay; // E309: parentheses
  toggle(); // E308: must give a variable for 'flag'
  toggle(TRUE); // E305: not a variable
  toggle(i); // E301: exactly BOOL
  toggle(w.3); // E305: only a part
  toggle(lamp); // E305: only a part
  b := toggle(b); // E311: gives no value
  i := sum(wide); // E301: ARRAY[*] OF INT
  i := LIMIT(IN := i, MX := 5); // E308: needs a value for 'MN'
  i := MUX(2, i, i); // E303: 0..1
  i := MAX(i, b); // E302: inputs that go with INT
  i := LEN(i); // E302: a STRING
  w := SHL(w, -1); // E303: negative
  b := GT(SHL(1, i), 0); // E302: the width
  i := INT_TO_DINT(i); // E301: DINT_TO_INT
  WAIT(T#1s); // E309: use a timer
END_PROGRAM

// case: statements
PROGRAM main
VAR i, n : INT; r : REAL; s : SINT; END_VAR
  FOR r := 1 TO 2 DO ; END_FOR; // E301: an integer variable
  FOR i := 1 TO 9 BY 0 DO ; END_FOR; // E303: never end
  FOR s := 0 TO 128 DO ; END_FOR; // E303: does not fit
  CASE r OF 1: ; END_CASE; // E301: CASE chooses by
  CASE i OF
    n: ; // E208: must be constant
    9..5: ; // E303: empty
    1, 2: ;
    0..1: ; // E310: overlaps '1'
  END_CASE;
  CONTINUE; // E309: only for loops
END_PROGRAM

// case: tests
PROGRAM main VAR count : INT; END_VAR END_PROGRAM
TEST counts
  ASSERT_EQUAL(1, mian.count); // E201: did you mean 'main'?
  ASSERT_EQUAL(TRUE, main.count); // E302: cannot combine
  WAIT(5); // E301: T#500ms
END_TEST
TEST counts END_TEST // E204: already declared
