TYPE
  Gear : INT (first := 1, second := 2);
  Either : STRUCT OVERLAP raw : INT := 77; share : INT(1..100); END_STRUCT;
END_TYPE

VAR_GLOBAL code AT %MW0 : INT := 2; END_VAR

PROGRAM main
VAR
  both : Either;
  chosen AT %MW0 : Gear;
  raw AT %MW2 : INT := 50;
  share AT %MW2 : INT(1..100);
  alone AT %MW4 : INT(1..100);
END_VAR
END_PROGRAM

TEST a_declared_value_wins_over_what_a_type_starts_as
  ASSERT_EQUAL(77, main.both.raw);
  ASSERT_EQUAL(2, code);
  ASSERT_EQUAL(50, main.raw);
  ASSERT_EQUAL(1, main.alone);
END_TEST
