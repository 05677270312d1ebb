FUNCTION Reach : INT
VAR_INPUT which : INT; n : LINT; END_VAR
VAR
  list : ARRAY[-1..1] OF INT; grid : ARRAY[1..2, 1..2] OF INT; text : STRING := 'abc'; nothing : REF_TO INT;
END_VAR
  CASE which OF
    1: Reach := list[n]; // fault: the index 2 is outside -1..1
    2: list[n] := 0; // fault: the index -2 is outside -1..1
    3: list[n] := 0; // fault: the index 4294967296 is outside -1..1
    4: Reach := grid[1, n]; // fault: the index 3 is outside 1..2
    5: text[n] := 'x'; // fault: the index 4 is outside the string's length
    6: Reach := nothing^; // fault: the reference is NULL
    7: Reach := Element(list, n);
  END_CASE;
END_FUNCTION

FUNCTION Element : INT
VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR
VAR_INPUT n : LINT; END_VAR
  Element := list[n]; // fault: the index 2 is outside the bounds of the array that was passed
END_FUNCTION

FUNCTION Endless : INT // fault: the stack is exhausted: Endless is called recursively more than 1000 deep
  Endless := Endless() + 1;
END_FUNCTION

PROGRAM main
VAR timers : ARRAY[1..3] OF TON; i : INT; END_VAR
  i := i + 1;
  timers[i](IN := TRUE); // fault: the index 4 is outside 1..3
END_PROGRAM

TEST reading_above Reach(1, 1); Reach(1, 2); END_TEST
TEST writing_below Reach(2, -1); Reach(2, -2); END_TEST
TEST an_index_is_not_cut_to_32_bits Reach(3, 4294967296); END_TEST
TEST each_dimension_is_checked Reach(4, 3); END_TEST
TEST a_character_past_the_end Reach(5, 3); Reach(5, 4); END_TEST
TEST null_reference Reach(6, 0); END_TEST
TEST variable_length_array Reach(7, -1); Reach(7, 2); END_TEST
TEST recursion Endless(); END_TEST
TEST in_a_scan WAIT_SCANS(4); END_TEST

TEST a_string_whose_closing_zero_was_overwritten
  VAR text AT %MB0 : STRING[3]; i : INT := 4; END_VAR
  %ML0 := 16#4141_4141_4141_4141;
  text[i] := 'x'; // fault: the index 4 is outside the string's length
END_TEST
