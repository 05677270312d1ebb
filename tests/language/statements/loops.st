FUNCTION_BLOCK Count
VAR_INPUT first, last, step : INT; END_VAR
VAR_OUTPUT passes : DINT; latest, i : INT; END_VAR
  passes := 0;
  FOR i := first TO last BY step DO
    passes := passes + 1;
    latest := i;
  END_FOR;
END_FUNCTION_BLOCK

PROGRAM main
VAR
  small : SINT; tiny : USINT; long : LINT; huge : ULINT; digit : INT(0..9); i, bound, stride : INT;
  passes : ARRAY[1..10] OF INT;
END_VAR
  FOR small := -128 TO 127 DO passes[1] := passes[1] + 1; END_FOR;
  FOR tiny := 255 TO 0 BY -1 DO passes[2] := passes[2] + 1; END_FOR;
  FOR long := -9223372036854775808 TO 9223372036854775807 BY 9223372036854775807 DO passes[3] := passes[3] + 1; END_FOR;
  FOR huge := 18446744073709551613 TO 18446744073709551615 DO passes[4] := passes[4] + 1; END_FOR;
  FOR digit := 0 TO 9 DO passes[5] := passes[5] + 1; END_FOR;
  FOR i := 5 TO 5 DO passes[6] := passes[6] + 1; END_FOR;
  FOR i := 1 TO 5 BY -1 DO passes[7] := passes[7] + 1; END_FOR;
  bound := 6;
  stride := 2;
  FOR i := 1 TO bound BY stride DO
    bound := 100;
    stride := 1;
    passes[8] := passes[8] + 1;
  END_FOR;
  i := 3;
  FOR i := 1 TO i DO passes[9] := passes[9] + 1; END_FOR;
  FOR huge := 0 TO 18446744073709551615 BY 16#C000_0000_0000_0000 DO passes[10] := passes[10] + 1; END_FOR;
END_PROGRAM

FUNCTION Nested : INT
VAR_INPUT leaves, skips : BOOL; END_VAR
VAR i, j : INT; END_VAR
  FOR i := 1 TO 3 DO
    FOR j := 1 TO 2 DO
      Nested := Nested + 1;
      IF leaves THEN EXIT; END_IF;
      IF skips THEN CONTINUE; END_IF;
      Nested := Nested + 10;
    END_FOR;
    Nested := Nested + 100;
  END_FOR;
END_FUNCTION

FUNCTION OddSum : INT
VAR_INPUT limit : INT; END_VAR
VAR n : INT; END_VAR
  WHILE n < limit DO
    n := n + 1;
    CASE n OF
      2, 4, 6: CONTINUE;
      8: EXIT;
    END_CASE;
    OddSum := OddSum + n;
  END_WHILE;
END_FUNCTION

FUNCTION Rounds : INT
VAR_INPUT limit : INT; END_VAR
  REPEAT
    Rounds := Rounds + 1;
    IF Rounds < 5 THEN CONTINUE; END_IF;
    IF limit = 99 THEN RETURN; END_IF;
    IF Rounds = 7 THEN EXIT; END_IF;
  UNTIL Rounds >= limit END_REPEAT;
  Rounds := -Rounds;
END_FUNCTION

TEST the_sign_of_the_step_is_taken_at_run_time
  VAR f : Count; END_VAR
  f(1, 10, 3); ASSERT(f.passes = 4 AND f.latest = 10 AND f.i = 13);
  f(1, 9, 3); ASSERT(f.passes = 3 AND f.latest = 7 AND f.i = 10);
  f(10, 1, -4); ASSERT(f.passes = 3 AND f.latest = 2 AND f.i = -2);
  f(5, 5, 1); ASSERT_EQUAL(1, f.passes);
  f(5, 5, -1); ASSERT_EQUAL(1, f.passes);
  f(5, 4, 1); ASSERT(f.passes = 0 AND f.i = 5);
  f(4, 5, -1); ASSERT_EQUAL(0, f.passes);
END_TEST

TEST a_loop_ends_at_the_limits_of_its_type
  VAR f : Count; END_VAR
  f(-32768, 32767, 1); ASSERT(f.passes = 65536 AND f.latest = 32767);
  f(32767, -32768, -32768); ASSERT(f.passes = 2 AND f.latest = -1);
  f(32760, 32767, 5); ASSERT(f.passes = 2 AND f.latest = 32765);
  WAIT_SCANS(1);
  ASSERT(main.passes[1] = 256 AND main.passes[2] = 256 AND main.passes[3] = 3 AND main.passes[4] = 3);
  ASSERT(main.passes[5] = 10 AND main.digit = 9);
  ASSERT_EQUAL(2, main.passes[10]);
END_TEST

TEST constant_ranges_of_one_pass_and_of_none
  WAIT_SCANS(1);
  ASSERT(main.passes[6] = 1 AND main.passes[7] = 0);
END_TEST

TEST bound_and_step_are_read_once
  WAIT_SCANS(1);
  ASSERT(main.passes[8] = 3 AND main.passes[9] = 3);
END_TEST

TEST exit_and_continue_act_on_the_innermost_loop
  ASSERT_EQUAL(366, Nested(FALSE, FALSE));
  ASSERT_EQUAL(303, Nested(TRUE, FALSE));
  ASSERT_EQUAL(306, Nested(FALSE, TRUE));
END_TEST

TEST while_tests_first
  ASSERT(OddSum(0) = 0 AND OddSum(4) = 4 AND OddSum(100) = 16);
END_TEST

TEST repeat_tests_last_even_after_continue
  ASSERT(Rounds(0) = -1 AND Rounds(3) = -3 AND Rounds(50) = -7 AND Rounds(99) = 5);
END_TEST
