FUNCTION_BLOCK Scale
VAR_INPUT raw, span : INT; END_VAR
VAR_OUTPUT scaled, mean, wrapped, limited : INT; whole : DINT; exact : REAL; is_large : BOOL; END_VAR
  scaled := raw * span / 27648;
  mean := (raw + raw) / 2;
  wrapped := raw + raw;
  limited := LIMIT(0, raw + raw, 32767);
  whole := raw * span;
  exact := raw + raw;
  is_large := raw + raw > 32767;
END_FUNCTION_BLOCK

FUNCTION Same : INT
VAR_INPUT in : INT; END_VAR
  Same := in;
END_FUNCTION

FUNCTION Rest : DINT
VAR_INPUT a, b : DINT; END_VAR
  Rest := a MOD b;
END_FUNCTION

FUNCTION_BLOCK Mixed
VAR_INPUT signed : DINT; unsigned : UDINT; long : LINT; huge : ULINT; END_VAR
VAR_OUTPUT sum, quotient, negated : LINT; is_less, is_equal, is_below_huge : BOOL; END_VAR
  sum := signed + unsigned;
  quotient := unsigned / signed;
  negated := -unsigned;
  is_less := signed < unsigned;
  is_equal := signed = unsigned;
  is_below_huge := long < huge;
END_FUNCTION_BLOCK

TEST small_types_compute_in_32_bits_and_wrap_on_store
  VAR f : Scale; END_VAR
  f(raw := 27648, span := 1000);
  ASSERT_EQUAL(1000, f.scaled);
  ASSERT_EQUAL(27648, f.mean);
  ASSERT_EQUAL(55296 - 65536, f.wrapped);
  ASSERT_EQUAL(32767, f.limited);
  ASSERT_EQUAL(27648000, f.whole);
  ASSERT_EQUAL(55296.0, f.exact);
  ASSERT(f.is_large);
END_TEST

TEST an_input_wraps_like_a_store
  VAR n : INT := 32767; END_VAR
  ASSERT_EQUAL(-32768, Same(n + 1));
  ASSERT_EQUAL(-32768, INT_TO_DINT(n + 1));
END_TEST

TEST mod_has_the_sign_of_the_dividend_and_mod_zero_is_zero
  ASSERT(Rest(7, 3) = 1 AND Rest(-7, 3) = -1 AND Rest(7, -3) = 1 AND Rest(-7, -3) = -1);
  ASSERT_EQUAL(0, Rest(7, 0));
  ASSERT(-7 MOD 3 = -1 AND 7 MOD -3 = 1 AND 7 MOD 0 = 0);
END_TEST

TEST signed_and_unsigned_meet_by_value
  VAR f : Mixed; END_VAR
  f(-1, 4294967295, -1, 18446744073709551615);
  ASSERT_EQUAL(4294967294, f.sum);
  ASSERT_EQUAL(-4294967295, f.quotient);
  ASSERT_EQUAL(-4294967295, f.negated);
  ASSERT(f.is_less AND NOT f.is_equal AND f.is_below_huge);
END_TEST

TEST typed_constants_follow_the_same_rules
  VAR small : SINT; n : INT; d : DINT; l : LINT; u : UDINT; END_VAR
  small := SINT#127 + SINT#1;
  n := INT#30000 * INT#4 / INT#8;
  d := DINT#-2147483648 / DINT#-1;
  l := LINT#-9223372036854775808 / LINT#-1;
  u := UDINT#4294967295 / UDINT#2;
  ASSERT(small = -128 AND n = 15000 AND d = -2147483648 AND l = -9223372036854775808 AND u = 2147483647);
  ASSERT_EQUAL(-2147483648, DINT#2147483647 + 1);
  ASSERT_EQUAL(18446744073709551615, ULINT#0 - 1);
END_TEST

TEST untyped_constants_are_exact
  ASSERT_EQUAL(10000000000, 100000 * 100000);
  ASSERT_EQUAL(-3, -7 / 2);
  ASSERT_EQUAL(9223372036854775808, 9223372036854775807 + 1);
END_TEST

TEST a_literal_too_large_for_the_other_operand_widens_it
  VAR n : INT := 1000; u : USINT := 200; END_VAR
  ASSERT_EQUAL(100000000, n * 100000);
  ASSERT_EQUAL(-200, u * -1);
  ASSERT(u > -1 AND u < 256);
END_TEST
