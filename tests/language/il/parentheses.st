// a AND NOT (b OR (NOT c AND d))
FUNCTION Interlock : BOOL
VAR_INPUT a, b, c, d : BOOL; END_VAR
  LD    a
  ANDN( b
  OR(
  LDN   c
  AND   d
  )
  )
  ST    Interlock
END_FUNCTION

// (a - (b * (c + 1))) / (c - 1)
FUNCTION Formula : DINT
VAR_INPUT a, b, c : DINT; END_VAR
VAR_OUTPUT inner : DINT; END_VAR
  LD   a
  SUB( b
  MUL( c
  ADD  1
  ST   inner
  )
  )
  DIV( c
  SUB  1
  )
  ST   Formula
END_FUNCTION

// low <= x AND x < MAX(high, 10)
FUNCTION Between : BOOL
VAR_INPUT low, x, high : INT; END_VAR
  LD  low
  LE  x
  &(  x
  LT( high
  MAX 10
  )
  )
  ST  Between
END_FUNCTION

FUNCTION Overwritten : INT
VAR_INPUT a : INT; END_VAR
  LD   a
  ADD( 100
  ST   a
  )
  ST   Overwritten
END_FUNCTION

TEST both_forms_nest
  VAR i : USINT; END_VAR
  FOR i := 0 TO 15 DO
    ASSERT_EQUAL(i = 1 OR i = 5 OR i = 13, Interlock(i.0, i.1, i.2, i.3));
  END_FOR;
END_TEST

TEST the_deferred_operand_is_the_left_one
  VAR inner : DINT; END_VAR
  ASSERT_EQUAL(44, Formula(100, 3, 3, inner));
  ASSERT_EQUAL(4, inner);
  ASSERT_EQUAL(101, Overwritten(1));
END_TEST

TEST types_change_inside
  ASSERT(Between(1, 9, 0) AND Between(1, 1, 20) AND NOT Between(1, 10, 0) AND NOT Between(2, 1, 20));
END_TEST
