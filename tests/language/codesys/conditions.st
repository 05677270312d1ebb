FUNCTION second_axis : INT END_FUNCTION

VAR_GLOBAL
  {IF defined(pou: second_axis)} offset : INT := 5; {ELSE} spare : INT; {END_IF}
END_VAR

TEST a_condition_sees_what_another_has_declared
  VAR i : INT; END_VAR
  {IF defined(variable: offset)} i := offset; {END_IF}
  {IF NOT defined(variable: spare)} i := i + 10; {END_IF}
  ASSERT_EQUAL(15, i);
END_TEST
