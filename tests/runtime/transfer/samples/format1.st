TYPE
  Mode : (manual, automatic);
  Recipe : STRUCT name : STRING[8]; dose : REAL; END_STRUCT;
END_TYPE

VAR_GLOBAL RETAIN total : LINT; END_VAR

FUNCTION_BLOCK Sequence
VAR_OUTPUT lamp : BOOL; END_VAR
  INITIAL_STEP idle: END_STEP
  TRANSITION FROM idle TO run := TRUE; END_TRANSITION
  STEP run: lamp(SD, T#30ms); END_STEP
END_FUNCTION_BLOCK

PROGRAM main
VAR RETAIN
  recipes : ARRAY[1..2] OF Recipe;
  chosen : REF_TO Recipe;
  mode : Mode;
  homed AT %MX0.3 : BOOL;
  soak : TON;
  cycle : Sequence;
END_VAR
  total := total + 1000000000;
  chosen := REF(recipes[2]);
  chosen^ := (name := 'rye', dose := 1.5);
  mode := automatic;
  homed := TRUE;
  soak(IN := TRUE, PT := T#1s);
  cycle();
END_PROGRAM
