TYPE
  Analog : INT(-4095..4095);
  Zeroed : Analog := 0;
  Percent : USINT(0..100) := 50;
  Frequency : REAL := 50.0;
  Mains : Frequency;
  American : Mains := 60.0;
  Tag : STRING[4] := 'none';
  Delay : TON := (PT := T#20ms);
END_TYPE

FUNCTION Halve : Percent
VAR_INPUT sum : Analog; END_VAR
  Halve := INT_TO_USINT(sum / 2);
END_FUNCTION

FUNCTION Untouched : Percent
END_FUNCTION

TEST a_subrange_starts_at_its_lower_bound_unless_told
  VAR a : Analog; z : Zeroed; p : Percent; own : DINT(5..9); list : ARRAY[1..2] OF Analog; END_VAR
  ASSERT_EQUAL(-4095, a);
  ASSERT_EQUAL(0, z);
  ASSERT_EQUAL(50, p);
  ASSERT_EQUAL(5, own);
  ASSERT_EQUAL(-4095, list[2]);
  ASSERT_EQUAL(50, Untouched());
END_TEST

TEST a_subrange_computes_as_its_base_type
  VAR a : Analog := 4095; sum : INT; END_VAR
  sum := a + a;
  ASSERT_EQUAL(8190, sum);
  a := sum - a - a - a;
  ASSERT_EQUAL(-4095, a);
  ASSERT_EQUAL(100, Halve(201));
END_TEST

TEST an_alias_inherits_the_initial_value
  VAR here : Mains; there : American; plain : REAL; label : Tag; END_VAR
  ASSERT_EQUAL(50.0, here);
  ASSERT_EQUAL(60.0, there);
  plain := there - here;
  here := plain;
  ASSERT_EQUAL(10.0, here);
  ASSERT_EQUAL('none', label);
  label := CONCAT('x', label);
  ASSERT_EQUAL('xnon', label);
END_TEST

TEST an_alias_of_a_block
  VAR debounce : Delay; END_VAR
  debounce(IN := TRUE);
  ASSERT(NOT debounce.Q);
  WAIT(T#20ms);
  debounce();
  ASSERT(debounce.Q);
END_TEST
