FUNCTION_BLOCK Single
VAR_INPUT x : REAL; END_VAR
VAR_OUTPUT y : ARRAY[1..11] OF REAL; END_VAR
  y := [ABS(-x), SQRT(x), LN(x), LOG(x), EXP(x), SIN(x), COS(x), TAN(x), ASIN(x), ACOS(x), ATAN(x)];
END_FUNCTION_BLOCK

FUNCTION_BLOCK Double
VAR_INPUT x : LREAL; END_VAR
VAR_OUTPUT y : ARRAY[1..11] OF LREAL; END_VAR
  y := [ABS(-x), SQRT(x), LN(x), LOG(x), EXP(x), SIN(x), COS(x), TAN(x), ASIN(x), ACOS(x), ATAN(x)];
END_FUNCTION_BLOCK

FUNCTION Power : LREAL
VAR_INPUT base : LREAL; exponent : DINT; END_VAR
  Power := EXPT(IN1 := base, IN2 := exponent);
END_FUNCTION

TEST functions_of_one_half
  VAR
    s : Single; d : Double; i : INT;
    expected : ARRAY[1..11] OF LREAL := [0.5, 0.707106781186548, -0.693147180559945, -0.301029995663981,
      1.648721270700128, 0.479425538604203, 0.877582561890373, 0.546302489843790, 0.523598775598299, 1.047197551196598,
      0.463647609000806];
  END_VAR
  s(0.5);
  d(0.5);
  FOR i := 1 TO 11 DO
    ASSERT_NEAR(expected[i], s.y[i], 6.0E-8, TO_STRING(i));
    ASSERT_NEAR(expected[i], d.y[i], 1.0E-15, TO_STRING(i));
  END_FOR;
END_TEST

TEST outside_the_domain_there_is_no_fault
  VAR s : Single; END_VAR
  s(-2.0);
  ASSERT(s.y[2] <> s.y[2] AND s.y[3] <> s.y[3] AND s.y[9] <> s.y[9]);
  s(0.0);
  ASSERT(s.y[3] < -3.4028234E38 AND NOT IS_VALID(s.y[3]));
  s(100.0);
  ASSERT(NOT IS_VALID(s.y[5]) AND s.y[4] = 2.0 AND IS_VALID(s.y[4]));
END_TEST

TEST atan2_knows_the_quadrant
  VAR one : LREAL := 1.0; END_VAR
  ASSERT_NEAR(2.356194490192345, ATAN2(one, -one), 1.0E-15);
  ASSERT_NEAR(-1.570796326794897, ATAN2(X := 0.0, Y := -one), 1.0E-15);
END_TEST

TEST powers
  VAR nine : REAL := 9.0; END_VAR
  ASSERT(Power(-2.0, 3) = -8.0 AND Power(2.0, -2) = 0.25 AND Power(0.0, 0) = 1.0);
  ASSERT_EQUAL(3.0, nine ** 0.5);
  ASSERT_EQUAL(81.0, EXPT_REAL(nine, 2));
END_TEST

TEST arithmetic_functions_are_extensible_and_have_typed_forms
  VAR a : INT := 7; b : DINT := 100000; x : REAL := 1.5; END_VAR
  ASSERT_EQUAL(100017, ADD(a, b, a, 3));
  ASSERT_EQUAL(42, MUL(IN3 := a, IN1 := 2, IN2 := 3));
  ASSERT_EQUAL(-5, SUB(IN2 := a, IN1 := 2));
  ASSERT(DIV(b, a) = 14285 AND MOD(b, a) = 5 AND MOVE(a) = 7 AND ABS(-a) = 7);
  ASSERT(ADD_INT(a, a, 1) = 15 AND MUL_REAL(x, a) = 10.5 AND DIV_REAL(a, 2) = 3.5 AND ABS_DINT(-b) = b);
  ASSERT_EQUAL(700000000000, MUL_LINT(a, b, 1000000));
END_TEST
