FUNCTION Digits : INT
VAR_INPUT a : INT := 1; b : INT := 2; END_VAR
VAR_INPUT c : INT := 3; END_VAR
  Digits := a * 100 + b * 10 + c;
END_FUNCTION

FUNCTION Divide : INT
VAR_INPUT dividend, divisor : INT; END_VAR
VAR_OUTPUT rest : INT := -1; is_valid : BOOL; END_VAR
  IF divisor = 0 THEN
    RETURN;
  END_IF;
  Divide := dividend / divisor;
  rest := dividend MOD divisor;
  is_valid := TRUE;
END_FUNCTION

FUNCTION Swap
VAR_IN_OUT a, b : INT; END_VAR
VAR held : INT; END_VAR
  held := a;
  a := b;
  b := held;
END_FUNCTION

FUNCTION Factorial : LINT
VAR_INPUT n : INT; END_VAR
  Factorial := 1;
  IF n > 1 THEN
    Factorial := Factorial(n - 1) * n;
  END_IF;
END_FUNCTION

FUNCTION Backwards : STRING[20]
VAR_INPUT text : STRING[20]; END_VAR
VAR first : STRING[1]; END_VAR
  first := LEFT(text, 1);
  IF text <> '' THEN
    Backwards := CONCAT(Backwards(DELETE(text, 1, 1)), first);
  END_IF;
END_FUNCTION

// Each level lends one of its locals to the next.
FUNCTION Descend
VAR_INPUT n : INT; END_VAR
VAR_IN_OUT sum : INT; END_VAR
VAR below : INT; END_VAR
  IF n > 0 THEN
    Descend(n - 1, below);
  END_IF;
  sum := sum + below + n;
END_FUNCTION

FUNCTION Sorted : INT
VAR_INPUT x, y : INT; END_VAR
  IF x > y THEN
    Swap(x, y);
  END_IF;
  Sorted := Digits(0, x, y);
END_FUNCTION

TEST formal_and_positional_calls
  ASSERT_EQUAL(456, Digits(4, 5, 6));
  ASSERT_EQUAL(456, Digits(c := 6, a := 4, b := 5));
  ASSERT_EQUAL(153, Digits(b := 5));
  ASSERT_EQUAL(123, Digits());
  ASSERT_EQUAL(426, Digits(4, c := 6));
  ASSERT_EQUAL(168, Digits(Digits(0, 0, 1), Digits(0, 0, 6), Digits(0, 0, 8)));
END_TEST

TEST outputs
  VAR rest : DINT; failed : BOOL; END_VAR
  ASSERT_EQUAL(3, Divide(dividend := 17, divisor := 5, rest => rest, NOT is_valid => failed));
  ASSERT(rest = 2 AND NOT failed);
  ASSERT_EQUAL(0, Divide(17, 0, rest => rest, NOT is_valid => failed));
  ASSERT(rest = -1 AND failed);
  Divide(dividend := 9, divisor := 5, rest => rest);
  ASSERT_EQUAL(4, rest);
END_TEST

TEST a_function_without_a_result
  VAR list : ARRAY[1..2] OF INT := [1, 2]; END_VAR
  Swap(list[1], list[2]);
  ASSERT(list[1] = 2 AND list[2] = 1);
  ASSERT(Sorted(7, 3) = 37 AND Sorted(3, 7) = 37);
END_TEST

TEST recursion
  VAR sum : INT; END_VAR
  ASSERT_EQUAL(2432902008176640000, Factorial(20));
  ASSERT_EQUAL('tkaT', Backwards('Takt'));
  Descend(100, sum);
  ASSERT_EQUAL(5050, sum);
END_TEST
