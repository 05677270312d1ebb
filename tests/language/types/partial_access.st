FUNCTION_BLOCK Unpack
VAR_INPUT in : LWORD; END_VAR
VAR_OUTPUT lowest, highest, nested : BOOL; b : BYTE; w : WORD; d : DWORD; END_VAR
  lowest := in.%X0;
  highest := in.63;
  b := in.%B6;
  w := in.%W1;
  d := in.%D1;
  nested := in.%D1.%B3.%X7;
END_FUNCTION_BLOCK

FUNCTION Patched : DWORD
VAR_INPUT in : DWORD; flag : BOOL; END_VAR
  Patched := in;
  Patched.%B2 := 16#A5;
  Patched.%W0.%X15 := flag;
  Patched.0 := NOT flag;
END_FUNCTION

FUNCTION Signed : INT
VAR_INPUT in : INT; END_VAR
  in.15 := TRUE;
  Signed := in;
END_FUNCTION

TEST parts_count_from_the_least_significant
  VAR parts : Unpack; END_VAR
  parts(in := 16#8877_6655_4433_2210);
  ASSERT(NOT parts.lowest AND parts.highest AND parts.nested);
  ASSERT_EQUAL(16#77, parts.b);
  ASSERT_EQUAL(16#4433, parts.w);
  ASSERT_EQUAL(16#88776655, parts.d);
END_TEST

TEST a_write_leaves_the_other_bits
  ASSERT_EQUAL(16#FFA57FFF, Patched(16#FFFFFFFF, FALSE));
  ASSERT_EQUAL(16#00A58000, Patched(0, TRUE));
  ASSERT_EQUAL(-32767, Signed(1));
END_TEST

TEST parts_of_constants_elements_results_and_outputs
  VAR CONSTANT mask : WORD := 16#8102; END_VAR
  VAR words : ARRAY[0..1] OF WORD; i : INT := 1; latch : SR; END_VAR
  ASSERT(mask.1 AND mask.%X8 AND NOT mask.0 AND NOT mask.%X14);
  ASSERT_EQUAL(16#81, mask.%B1);
  words[i].%X3 := TRUE;
  latch(S1 := words[1].3, Q1 => words[0].%X9);
  ASSERT(words[0] = 512 AND words[1] = 8);
  ASSERT_EQUAL(16#A5, Patched(0, TRUE).%B2);
END_TEST

TEST the_x_may_be_left_out
  VAR status : BYTE := 2#0100; END_VAR
  ASSERT(status.%2 AND NOT status.%1);
END_TEST
