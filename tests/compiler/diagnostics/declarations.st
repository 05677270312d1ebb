// case: a wrong declaration causes no errors where it is used
TYPE Pair : STRUCT left : INTT; right : INT; END_STRUCT; END_TYPE // E202: did you mean 'INT'?
FUNCTION_BLOCK Pump
VAR_INPUT speed : Sped; END_VAR // E202: there is no type
END_FUNCTION_BLOCK
PROGRAM main
VAR p : Pair; pump : Pump; t : TOM; x : INT; END_VAR // E202: did you mean
  x := p.left + 1;
  pump(speed := 1);
  t(IN := TRUE);
  IF t.Q THEN x := 0; END_IF;
END_PROGRAM

// case: names that may be shared, and names that may not
TYPE Motor : STRUCT on : BOOL; ON : BOOL; END_STRUCT; END_TYPE // E204: ignore letter case
TYPE Colour : (red, green, red); END_TYPE // E204: 'red'
TYPE DINT : INT; END_TYPE // E204: elementary
FUNCTION motor : INT END_FUNCTION // E204: line 2
FUNCTION_BLOCK TON END_FUNCTION_BLOCK
PROGRAM main
VAR ton : TON; colour : Colour; END_VAR
END_PROGRAM

// case: circles
TYPE A : B; B : A; END_TYPE // E206: 'A'
VAR_GLOBAL CONSTANT x : INT := y + 1; y : INT := x; END_VAR // E206: 'x'
TYPE Node : STRUCT next : REF_TO Node; END_STRUCT; END_TYPE

// case: a block inside itself
FUNCTION_BLOCK Outer
VAR inner : ARRAY[1..2] OF Inner; END_VAR
END_FUNCTION_BLOCK
FUNCTION_BLOCK Inner
VAR outer : Outer; END_VAR // E206: would contain itself
END_FUNCTION_BLOCK

// case: types
TYPE
  A : ARRAY[5..1] OF INT; // E207: is empty
  B : ARRAY[1..2, *] OF INT; // E207: all dimensions
  C : REAL(1..2); // E207: integer type
  D : SINT(0..200); // E303: -128..127
  E : STRING[0]; // E303: 1..65535
  F : INT[4]; // E207: only strings
  G : USINT(a := 255, b); // E207: past the largest
  H : INT(1..5) := 6; // E303: outside the range 1..5
  I : ARRAY[1..1.5] OF INT; // E301: must be an integer
END_TYPE

// case: sections
FUNCTION f : INT
VAR RETAIN kept : INT; END_VAR // E207: does not keep its value
VAR lamp AT %QX0.0 : BOOL; END_VAR // E207: cannot have an address
VAR_INPUT pulse : BOOL R_EDGE; END_VAR // E207: R_EDGE
END_FUNCTION
FUNCTION_BLOCK b
VAR list : ARRAY[*] OF INT; END_VAR // E207: only for VAR_IN_OUT
VAR_IN_OUT shared : INT := 1; END_VAR // E207: no initial value
VAR_TEMP delay : TON; END_VAR // E207: keep its values
VAR_GLOBAL g : INT; END_VAR // E207: VAR_EXTERNAL
VAR_EXTERNAL missing : INT; END_VAR // E201: VAR_GLOBAL
END_FUNCTION_BLOCK

// case: addresses
PROGRAM main
VAR
  a AT %IW0 : BOOL; // E107: starts with %IX
  b AT %QX0.0 : INT; // E107: starts with %QW
  c AT %MD0 : REF_TO INT; // E207: a reference cannot
  d, e AT %MB0 : BYTE; // E207: one variable // E207: one variable
END_VAR
END_PROGRAM

// case: an array past the end of its area
VAR_GLOBAL table AT %MB65000 : ARRAY[1..1000] OF BYTE; END_VAR // E107: passes the end

// case: initial values
TYPE Point : STRUCT x, y : INT; END_STRUCT; END_TYPE
FUNCTION one : INT one := 1; END_FUNCTION
PROGRAM main
VAR
  n : INT := 1;
  a : INT := n; // E208: must be constant
  b : INT := one(); // E208: must be constant
  c : Point := (x := 1, z := 2); // E203: no member 'z'
  d : Point := (x := 1, x := 2); // E209: twice
  e : INT := [1]; // E209: for an array
  f : ARRAY[1..2, 1..2] OF INT := [[1, 2, 3], [4]]; // E209: a row
  g : ARRAY[1..3] OF INT := [4(0)]; // E209: more values
  h : REAL := SQRT(2.0);
  i : REF_TO INT := REF(n);
END_VAR
END_PROGRAM

// case: namespaces
NAMESPACE a FUNCTION f : INT END_FUNCTION FUNCTION only : INT END_FUNCTION END_NAMESPACE
NAMESPACE b FUNCTION f : INT END_FUNCTION END_NAMESPACE
FUNCTION g : INT
  g := only(); // E201: did you mean 'a.only'?
END_FUNCTION
FUNCTION h : INT
USING a, b, c; // E201: no namespace 'c'
  h := f(); // E205: 'a.f' or 'b.f'
  h := a.f() + only();
END_FUNCTION

// case: an external's type is that of its global, bounds and lengths included
VAR_GLOBAL name : STRING[8]; list : ARRAY[1..3] OF INT; END_VAR
PROGRAM main
VAR_EXTERNAL
  name : STRING; // E210: STRING[8], not STRING
  list : ARRAY[0..2] OF INT; // E210: ARRAY[1..3] OF INT
END_VAR
END_PROGRAM
