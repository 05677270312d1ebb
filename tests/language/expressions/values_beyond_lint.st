// Operands and intermediate results that LINT cannot hold.

FUNCTION same_lreal : LREAL
VAR_INPUT x : LREAL; END_VAR
  same_lreal := x;
END_FUNCTION

FUNCTION truncated_in_il : ULINT
VAR_INPUT x : LREAL; END_VAR
  LD x
  TRUNC
  ST truncated_in_il
END_FUNCTION

TEST time_of_day_and_the_longest_durations
VAR
  noon : TOD := TOD#12:00:00;
  longest : TIME := T#106751d23h;
END_VAR
  ASSERT_EQUAL(TOD#11:00:00, noon + longest);
  ASSERT_EQUAL(TOD#11:00:00, noon - (-longest));
  ASSERT_EQUAL(TOD#11:00:00, TOD#12:00:00 + T#106751d23h);
END_TEST

TEST large_number_to_time_of_day
VAR
  // 200,000,000,000 days and one second, in milliseconds.
  large : ULINT := 17_280_000_000_000_001_000;
  negative : LINT := -8_640_000_000_000_001_000;
END_VAR
  ASSERT_EQUAL(TOD#00:00:01, ULINT_TO_TOD(large));
  ASSERT_EQUAL(TOD#23:59:59, LINT_TO_TOD(negative));
END_TEST

TEST a_real_saturates_at_the_first_and_last_date
VAR huge : LREAL := 1.0E30; END_VAR
  ASSERT_EQUAL(D#1677-09-22, LREAL_TO_DATE(-huge));
  ASSERT_EQUAL(D#2262-04-11, LREAL_TO_DATE(huge));
END_TEST

TEST duration_scaled_by_a_large_ulint
VAR
  highest : ULINT := 16#FFFF_FFFF_FFFF_FFFF;
  three : ULINT := 3;
  longest : TIME := T#9223372036854775807ns;
END_VAR
  // 2 * (2^64 - 1) wraps to -2.
  ASSERT_EQUAL(T#-2ns, T#2ns * highest);
  ASSERT_EQUAL(T#0s, longest / highest);
  ASSERT_EQUAL(T#-2ns, T#-7ns / three);
END_TEST

TEST step_beyond_lint
VAR
  step_size : ULINT := 16#C000_0000_0000_0000;
  i : ULINT;
  passes : INT;
END_VAR
  FOR i := 0 TO 16#8000_0000_0000_0000 BY step_size DO
    passes := passes + 1;
  END_FOR;
  ASSERT_EQUAL(1, passes);
  ASSERT_EQUAL(step_size, i);
END_TEST

TEST trunc_reaches_all_of_ulint
VAR
  large : LREAL := 1.0E19;
  whole : ULINT;
  signed : LINT;
END_VAR
  whole := TRUNC(large);
  ASSERT_EQUAL(10_000_000_000_000_000_000, whole);
  whole := TRUNC(same_lreal(1.5E19));
  ASSERT_EQUAL(15_000_000_000_000_000_000, whole);
  whole := TRUNC(1.0E19);
  ASSERT_EQUAL(10_000_000_000_000_000_000, whole);
  ASSERT_EQUAL(10_000_000_000_000_000_000, truncated_in_il(large));
  signed := TRUNC(1.0E19);
  ASSERT_EQUAL(16#7FFF_FFFF_FFFF_FFFF, signed);
END_TEST
