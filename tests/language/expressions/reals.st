FUNCTION_BLOCK Single
VAR_INPUT a, b, c : REAL; END_VAR
VAR_OUTPUT sum, fused, quotient, negated, product : REAL; order : BYTE; END_VAR
  sum := a + b + c;
  fused := a * b + c;
  quotient := a / b;
  negated := -a;
  product := a * 0.1;
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

FUNCTION Weighted : LREAL
VAR_INPUT count : DINT; weight : REAL; END_VAR
  Weighted := count * weight;
END_FUNCTION

TEST sums_are_rounded_step_by_step_from_the_left
  VAR f : Single; END_VAR
  // Past 2 ** 24 a REAL has only even numbers.
  f(16777216.0, 1.0, 1.0);
  ASSERT_EQUAL(16777216.0, f.sum);
  f(1.0, 1.0, 16777216.0);
  ASSERT_EQUAL(16777218.0, f.sum);
  ASSERT_EQUAL(16777216.0, REAL#16777216.0 + REAL#1.0 + REAL#1.0);
  ASSERT_EQUAL(16777218.0, 16777216.0 + 1.0 + 1.0);
END_TEST

TEST a_product_is_rounded_before_it_is_added
  VAR f : Single; END_VAR
  // 4097 * 4097 is 16785409, which rounds to the even neighbour.
  f(4097.0, 4097.0, -16785408.0);
  ASSERT_EQUAL(0.0, f.fused);
END_TEST

TEST division_by_zero_gives_infinity_or_nan
  VAR f : Single; END_VAR
  f(1.0, 0.0, 0.0);
  ASSERT(f.quotient > 3.4028234E38 AND NOT IS_VALID(f.quotient));
  f(0.0, 0.0, 0.0);
  ASSERT(1.0 / f.negated < 0.0);
  f(a := f.quotient, b := f.quotient);
  ASSERT_EQUAL(2#000100, f.order, 'NaN is only ever unequal');
END_TEST

TEST comparisons
  VAR f : Single; END_VAR
  f(-2.0, -1.0, 0.0);
  ASSERT_EQUAL(2#110100, f.order);
  f(0.0, -0.0, 0.0);
  ASSERT_EQUAL(2#011010, f.order);
END_TEST

TEST integers_meet_reals_without_loss
  VAR n : INT := 7; x : REAL; END_VAR
  ASSERT_EQUAL(16777217.0, Weighted(16777217, 1.0));
  x := n / 2.0;
  ASSERT_EQUAL(3.5, x);
  x := n / 2;
  ASSERT_EQUAL(3.0, x);
END_TEST
