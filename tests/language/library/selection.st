TYPE Point : STRUCT x, y : INT; END_STRUCT; END_TYPE

FUNCTION Pick : STRING
VAR_INPUT k : USINT; END_VAR
  Pick := MUX(k, 'a', 'longest', '', 'last');
END_FUNCTION

FUNCTION Clamp : REAL
VAR_INPUT low, in, high : REAL; END_VAR
  Clamp := LIMIT(MX := high, MN := low, IN := in);
END_FUNCTION

TEST sel_and_mux_take_any_type
  VAR yes : BOOL := TRUE; k : INT := 1; a : Point := (x := 1); b : Point := (x := 2); c : Point; END_VAR
  ASSERT(SEL(yes, 1, 2) = 2 AND SEL(G := NOT yes, IN0 := T#1s, IN1 := T#2s) = T#1s);
  c := SEL(yes, a, b);
  ASSERT_EQUAL(2, c.x);
  c := MUX(K := k, IN0 := b, IN1 := a, IN2 := b);
  ASSERT_EQUAL(1, c.x);
  ASSERT(Pick(0) = 'a' AND Pick(1) = 'longest' AND Pick(2) = '' AND Pick(3) = 'last');
  ASSERT_EQUAL(0.5, SEL(yes, 1, 0.5));
END_TEST

TEST min_and_max
  VAR i : INT := -5; u : UINT := 65535; huge : ULINT := 18446744073709551615; text : STRING := 'pear'; END_VAR
  ASSERT(MAX(i, u, 0) = 65535 AND MIN(i, u, 0) = -5);
  ASSERT(MAX(huge, 1) = huge AND MIN(huge, 1) = 1);
  ASSERT(MAX(text, 'apple', 'peach') = 'pear' AND MIN(text, 'apple', 'peach') = 'apple');
  ASSERT(MAX(T#-1s, T#1ms) = T#1ms AND MIN(D#2000-01-01, D#1960-01-01) = D#1960-01-01);
  ASSERT(MAX(i < 0, FALSE) AND NOT MIN(i < 0, FALSE));
  ASSERT(MAX(BYTE#16#80, BYTE#1) = 16#80 AND MAX_REAL(i, -7) = -5.0);
END_TEST

TEST limit
  VAR zero : REAL; END_VAR
  ASSERT(Clamp(1.0, 0.5, 2.0) = 1.0 AND Clamp(1.0, 1.5, 2.0) = 1.5 AND Clamp(1.0, 1.0 / zero, 2.0) = 2.0);
  ASSERT_EQUAL(1.0, Clamp(2.0, 5.0, 1.0), 'the upper limit wins');
  ASSERT(LIMIT(T#1s, T#5s, T#2s) = T#2s AND LIMIT('b', 'a', 'c') = 'b');
END_TEST

TEST nan_stays_only_if_it_comes_first
  VAR nan : REAL; END_VAR
  nan := nan / nan;
  ASSERT(MAX(1.0, nan) = 1.0 AND MIN(1.0, nan) = 1.0);
  ASSERT(NOT IS_VALID(MAX(nan, 1.0)) AND NOT IS_VALID(Clamp(0.0, nan, 1.0)));
END_TEST

TEST comparisons_hold_between_all_neighbours
  VAR one : INT := 1; two : DINT := 2; END_VAR
  ASSERT(GT(3, two, one) AND NOT GT(3, two, two) AND NOT GT(3, one, two));
  ASSERT(GE(two, two, one) AND NOT GE(two, one, two));
  ASSERT(LT(one, two, 3) AND NOT LT(one, two, two));
  ASSERT(LE(IN1 := one, IN2 := one, IN3 := two) AND NOT LE(one, two, one));
  ASSERT(EQ(one, 1, one) AND NOT EQ(one, one, two));
  ASSERT(NE(one, two) AND NOT NE_INT(one, 1));
  ASSERT(LT_STRING('a', 'ab', 'b') AND GT_TIME(T#1s, T#0s, T#-1s) AND GT(one = 1, FALSE));
END_TEST
