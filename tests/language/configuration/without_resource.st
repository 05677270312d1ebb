CONFIGURATION small
  TASK quick(INTERVAL := T#100us, PRIORITY := 0);
  PROGRAM main WITH quick : Owner;
END_CONFIGURATION

PROGRAM Owner
VAR_GLOBAL count : DINT := 5; END_VAR
VAR helper : Adder; END_VAR
  helper();
END_PROGRAM

FUNCTION_BLOCK Adder
VAR_EXTERNAL count : DINT; END_VAR
  count := count + 1;
END_FUNCTION_BLOCK

TEST a_program_shares_its_globals_with_its_blocks
  WAIT(T#10ms);
  ASSERT_EQUAL(105, count);
END_TEST
