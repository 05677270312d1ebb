// The optimiser must not assume that two names are two variables.
TYPE Pair : ARRAY[1..2] OF INT; END_TYPE

VAR_GLOBAL pair : Pair := [1, 2]; END_VAR

FUNCTION_BLOCK Placed
VAR cell AT %M* : INT; END_VAR
VAR_IN_OUT x : INT; END_VAR
VAR_OUTPUT seen : WORD; END_VAR
  cell := 1;
  %MW0 := 2;
  x := x + cell;
  seen := %MW0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK OwnInput
VAR_INPUT in : INT; END_VAR
VAR_IN_OUT x : INT; END_VAR
VAR_OUTPUT seen : INT; END_VAR
  in := 1;
  x := 9;
  seen := in;
END_FUNCTION_BLOCK

FUNCTION Crossed : Pair
VAR_INPUT copy : Pair; END_VAR
  pair[1] := 9;
  Crossed[1] := copy[2];
  Crossed[2] := copy[1] + pair[1];
END_FUNCTION

PROGRAM Sharing
VAR placed : Placed; own : OwnInput; word AT %MW0 : INT; END_VAR
  placed(x := word);
  own(x := own.in);
  pair := Crossed(pair);
END_PROGRAM

CONFIGURATION cell
  PROGRAM main : Sharing;
  VAR_CONFIG main.placed.cell AT %MW0 : INT; END_VAR
END_CONFIGURATION

TEST an_address_under_three_names
  WAIT_SCANS(1);
  ASSERT_EQUAL(4, main.placed.seen);
END_TEST

TEST a_reference_into_the_running_instance
  WAIT_SCANS(1);
  ASSERT_EQUAL(9, main.own.seen);
END_TEST

TEST input_and_result_are_apart_from_the_global_that_they_stand_for
  WAIT_SCANS(1);
  ASSERT(pair[1] = 2 AND pair[2] = 10);
END_TEST
