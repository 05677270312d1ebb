FUNCTION_BLOCK Tally
VAR_INPUT amount : INT := 1; factor : INT := 1; END_VAR
VAR_OUTPUT total : INT; is_odd : BOOL; END_VAR
  total := total + amount * factor;
  is_odd := total MOD 2 = 1;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Twice
VAR_OUTPUT total : INT; END_VAR
VAR inner : Tally := (factor := 10); END_VAR
  inner();
  inner(total => total);
END_FUNCTION_BLOCK

FUNCTION_BLOCK Borrower
VAR_INPUT seen : Tally; END_VAR
VAR_IN_OUT driven : Tally; END_VAR
VAR_OUTPUT before : INT; END_VAR
  driven(amount := 5);
  before := seen.total;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Empty
END_FUNCTION_BLOCK

FUNCTION_BLOCK Early
VAR_INPUT leave : BOOL; END_VAR
VAR_OUTPUT n : INT; END_VAR
VAR nothing : Empty; END_VAR
  nothing();
  n := n + 1;
  IF leave THEN RETURN; END_IF;
  n := n + 10;
END_FUNCTION_BLOCK

TEST an_input_that_is_left_out_keeps_its_last_value
  VAR f : Tally; END_VAR
  f(); ASSERT_EQUAL(1, f.total);
  f(amount := 5); ASSERT_EQUAL(6, f.total);
  f(factor := 2); ASSERT_EQUAL(16, f.total);
  f.amount := 100;
  ASSERT_EQUAL(16, f.total);
  f(); ASSERT_EQUAL(216, f.total);
  f(1, 3); ASSERT_EQUAL(219, f.total);
END_TEST

TEST outputs_are_stored_after_the_call
  VAR f : Tally; wide : LREAL; is_even : BOOL := TRUE; n : INT := 3; END_VAR
  f(total => wide, NOT is_odd => is_even, amount := n);
  ASSERT(wide = 3.0 AND NOT is_even);
  f(total => n, amount := n);
  ASSERT_EQUAL(6, n);
END_TEST

TEST inputs_are_set_one_after_the_other
  VAR f : Tally; END_VAR
  f(amount := 4, factor := f.amount);
  ASSERT_EQUAL(16, f.total);
END_TEST

TEST nested_instances_are_separate
  VAR a : Twice; b : Twice := (inner := (amount := 2)); END_VAR
  a(); a(); b();
  ASSERT(a.total = 40 AND b.total = 40 AND b.inner.amount = 2);
END_TEST

TEST instances_as_arguments
  VAR f : Borrower; counter : Tally; END_VAR
  counter();
  f(seen := counter, driven := counter);
  ASSERT(f.before = 1 AND counter.total = 6);
END_TEST

TEST assignment_copies_an_instance
  VAR a, b : Tally; END_VAR
  a(amount := 4);
  b := a;
  b();
  ASSERT(a.total = 4 AND b.total = 8);
END_TEST

TEST return_leaves_the_body
  VAR f : Early; n : INT; END_VAR
  f(leave := TRUE, n => n);
  ASSERT_EQUAL(1, n);
  f(leave := FALSE, n => n);
  ASSERT_EQUAL(12, n);
END_TEST
