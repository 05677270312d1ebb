VAR_GLOBAL trace : DINT; END_VAR

// Appends its digit to the trace.
FUNCTION Mark : DINT
VAR_INPUT digit : DINT; END_VAR
  trace := trace * 10 + digit;
  Mark := digit;
END_FUNCTION

FUNCTION Pair : DINT
VAR_INPUT a, b : DINT; END_VAR
  Pair := a * 100 + b;
END_FUNCTION

FUNCTION Extend : STRING
VAR_IN_OUT text : STRING; END_VAR
  text := CONCAT(text, '+');
  Extend := text;
END_FUNCTION

FUNCTION_BLOCK Order
VAR_INPUT which : INT; END_VAR
VAR_OUTPUT n : DINT; q : BOOL; list : ARRAY[0..9] OF DINT; text : STRING; END_VAR
  trace := 0;
  CASE which OF
    1: n := Mark(1) - Mark(2) * Mark(3);
    2: n := trace + Mark(5) + trace;
    3: n := Pair(trace, Mark(7));
    4: n := Pair(b := Mark(1), a := Mark(2));
    5: list[Mark(2)] := Mark(1);
    6: q := Mark(1) = 0 AND Mark(2) = 0 OR Mark(3) = 3 OR Mark(4) = 0;
    7: n := SEL(which = 7, Mark(1), Mark(2));
    8: q := LT(Mark(3), Mark(2), Mark(4));
    9: text := 'a'; text := CONCAT(text, Extend(text), text);
    10: list[Mark(3)].0 := TRUE;
    11: CASE Mark(2) OF 1: n := 1; 2: n := 2; END_CASE;
  END_CASE;
END_FUNCTION_BLOCK

FUNCTION Guarded : BOOL
VAR_INPUT i, divisor : INT; END_VAR
VAR list : ARRAY[1..3] OF INT := [3(1)]; END_VAR
  Guarded := (i <= 3 AND ABS(list[i]) > 0) XOR (divisor = 0 OR 10 / divisor > 100);
  Guarded := Guarded AND SEL(divisor = 0, 10 / divisor, 1) > 0;
END_FUNCTION

TEST operands_and_arguments_go_from_left_to_right
  VAR f : Order; END_VAR
  f(1); ASSERT(trace = 123 AND f.n = -5);
  f(2); ASSERT_EQUAL(10, f.n);
  f(3); ASSERT_EQUAL(7, f.n);
  f(4); ASSERT(trace = 12 AND f.n = 201);
  f(5); ASSERT(trace = 12 AND f.list[2] = 1);
  f(9); ASSERT_EQUAL('aa+a+', f.text);
END_TEST

TEST calls_always_run_and_run_once
  VAR f : Order; END_VAR
  f(6); ASSERT(trace = 1234 AND f.q);
  f(7); ASSERT(trace = 12 AND f.n = 2);
  f(8); ASSERT(trace = 324 AND NOT f.q);
  f(10); ASSERT(trace = 3 AND f.list[3] = 1);
  f(11); ASSERT(trace = 2 AND f.n = 2);
END_TEST

TEST a_side_that_does_not_matter_cannot_fault
  ASSERT(Guarded(4, 0));
  ASSERT(Guarded(3, 1));
  ASSERT(NOT Guarded(3, 0));
END_TEST
