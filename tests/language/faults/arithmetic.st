TYPE Percent : INT(0..100); END_TYPE

FUNCTION Compute : LINT
VAR_INPUT which, n : INT; END_VAR
VAR p : Percent; t : TIME := T#1s; huge : ULINT := 1; i : INT; w : WORD; END_VAR
  CASE which OF
    1: Compute := 1 / n; // fault: division by zero
    2: huge := huge / INT_TO_ULINT(n); // fault: division by zero
    3: t := t / n; // fault: division by zero
    4: t := t / INT_TO_REAL(n); // fault: division by zero
    5: p := n; // fault: the value 101 is outside the range 0..100 of Percent
    6: Take(n); // fault: the value -1 is outside the range 0..100 of Percent
    7: FOR i := 1 TO 2 BY n DO END_FOR; // fault: the step of this FOR loop is 0, so it would never end
    8: Compute := MUX(n, 1, 2); // fault: MUX has no input 2; K must lie in 0..1
    9: Compute := BCD_TO_INT(INT_TO_WORD(n)); // fault: BCD_TO_INT was given a value that it has no result for
    10: w := INT_TO_BCD(n); // fault: INT_TO_BCD was given a value that it has no result for
    11: CONCAT_DATE(2023, 2, n); // fault: CONCAT_DATE was given a value that it has no result for
    12: p := n * 256; // fault: the value 65536 is outside the range 0..100 of Percent
    13: Compute := (LEN(TO_STRING(n)) - 2) / UINT#2; // fault: the value -1 is outside the range 0..4294967295 of UDINT
    14: Compute := MIN(LEN(TO_STRING(n)) - 2, UINT#2); // fault: the value -1 is outside the range 0..4294967295 of UDINT
  END_CASE;
END_FUNCTION

FUNCTION Take
VAR_INPUT p : Percent; END_VAR
END_FUNCTION

FUNCTION InIl : INT
VAR_INPUT n : INT; END_VAR
  LD  1
  DIV n // fault: division by zero
  ST  InIl
END_FUNCTION

TEST signed_division Compute(1, 0); END_TEST
TEST unsigned_division_whose_result_is_unused Compute(2, 0); END_TEST
TEST duration_by_an_integer Compute(3, 0); END_TEST
TEST duration_by_a_real Compute(4, 0); END_TEST
TEST subrange_on_store Compute(5, 100); Compute(5, 101); END_TEST
TEST subrange_on_input Compute(6, 0); Compute(6, -1); END_TEST
TEST step_of_zero Compute(7, 0); END_TEST
TEST multiplexer Compute(8, 1); Compute(8, 2); END_TEST
TEST from_bcd Compute(9, 10); END_TEST
TEST to_bcd Compute(10, 10000); END_TEST
TEST impossible_date Compute(11, 29); END_TEST
TEST subrange_before_wrapping Compute(12, 256); END_TEST
TEST a_negative_length_is_not_divided_as_unsigned Compute(13, 10); Compute(13, 1); END_TEST
TEST a_negative_length_is_not_compared_as_unsigned Compute(14, 10); Compute(14, 1); END_TEST
TEST instruction_list InIl(0); END_TEST
