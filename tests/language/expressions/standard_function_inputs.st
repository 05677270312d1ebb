// Which inputs of a standard function run, and where those without a type get one.

FUNCTION raised : INT
VAR_IN_OUT x : INT; END_VAR
  x := x + 1;
  raised := x;
END_FUNCTION

TEST a_call_in_one_input_does_not_run_the_others
VAR zero, calls : INT; END_VAR
  ASSERT_EQUAL(7, SEL(raised(calls) > 0, 1 / zero, 7));
  ASSERT_EQUAL(2, SEL(zero = 0, 1 / zero, raised(calls)));
  ASSERT_EQUAL(7, MUX(zero, 7, 1 / zero, raised(calls)));
  ASSERT_EQUAL(FALSE, AND(zero <> 0, 1 / zero > 0, raised(calls) > 0));
  ASSERT_EQUAL(TRUE, OR(raised(calls) > 0, 1 / zero > 0));
  ASSERT_EQUAL(5, calls);
END_TEST

TEST a_chosen_input_is_read_before_a_later_call
VAR x : INT := 4; first : BOOL; END_VAR
  ASSERT_EQUAL(3, SEL(first, 12 / x, raised(x)));
  ASSERT_EQUAL(5, x);
END_TEST

TEST width_comes_from_the_other_inputs
VAR
  ones : WORD := 16#FFFF;
  low : BYTE := 16#01;
  wide : DWORD;
END_VAR
  ASSERT_EQUAL(TRUE, EQ(NOT 0, ones));
  wide := OR(low, NOT 16#0F);
  ASSERT_EQUAL(16#F1, wide);
END_TEST

TEST literals_among_characters
VAR c : CHAR := 'b'; second : BOOL := TRUE; END_VAR
  ASSERT_EQUAL(98, TO_INT(MAX(c, '1')));
  c := SEL(second, 'x', 'y');
  ASSERT_EQUAL(CHAR#'y', c);
  c := TO_CHAR(64 + TO_INT(SEL(second, '1', '2')));
  ASSERT_EQUAL(CHAR#'B', c);
END_TEST

TEST a_time_and_its_long_form_meet_in_the_long_one
VAR short : TIME := T#2s; long : LTIME := LTIME#1s; END_VAR
  ASSERT_EQUAL(2_000_000_000, TO_LINT(MAX(short, long)));
  ASSERT_EQUAL(2_000_000_000, TO_LINT(MAX(long, short)));
END_TEST
