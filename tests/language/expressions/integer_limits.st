// Every operator on every integer type at its limits. A result is the exact one, modulo the type's range.

FUNCTION_BLOCK SintOperators
VAR_INPUT a, b : SINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : SINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST sint_operators
  VAR f : SintOperators; END_VAR
  f(127, 2);
  ASSERT(f.sum = -127 AND f.difference = 125 AND f.product = -2 AND f.quotient = 63 AND f.rest = 1 AND f.larger = 127);
  ASSERT(f.size = 127 AND f.order = 2#000111);
  f(-128, -1);
  ASSERT(f.sum = 127 AND f.difference = -127 AND f.product = -128 AND f.quotient = -128 AND f.rest = 0);
  ASSERT(f.larger = -1 AND f.size = -128 AND f.order = 2#110100);
  f(-128, 127);
  ASSERT(f.sum = -1 AND f.difference = 1 AND f.product = -128 AND f.quotient = -1 AND f.rest = -1 AND f.larger = 127);
  ASSERT(f.size = -128 AND f.order = 2#110100);
  f(-7, 2);
  ASSERT(f.sum = -5 AND f.difference = -9 AND f.product = -14 AND f.quotient = -3 AND f.rest = -1 AND f.larger = 2);
  ASSERT(f.size = 7 AND f.order = 2#110100);
  f(7, -2);
  ASSERT(f.sum = 5 AND f.difference = 9 AND f.product = -14 AND f.quotient = -3 AND f.rest = 1 AND f.larger = 7);
  ASSERT(f.size = 7 AND f.order = 2#000111);
  f(127, 127);
  ASSERT(f.sum = -2 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0 AND f.larger = 127);
  ASSERT(f.size = 127 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK IntOperators
VAR_INPUT a, b : INT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : INT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST int_operators
  VAR f : IntOperators; END_VAR
  f(32767, 2);
  ASSERT(f.sum = -32767 AND f.difference = 32765 AND f.product = -2 AND f.quotient = 16383 AND f.rest = 1);
  ASSERT(f.larger = 32767 AND f.size = 32767 AND f.order = 2#000111);
  f(-32768, -1);
  ASSERT(f.sum = 32767 AND f.difference = -32767 AND f.product = -32768 AND f.quotient = -32768 AND f.rest = 0);
  ASSERT(f.larger = -1 AND f.size = -32768 AND f.order = 2#110100);
  f(-32768, 32767);
  ASSERT(f.sum = -1 AND f.difference = 1 AND f.product = -32768 AND f.quotient = -1 AND f.rest = -1);
  ASSERT(f.larger = 32767 AND f.size = -32768 AND f.order = 2#110100);
  f(-7, 2);
  ASSERT(f.sum = -5 AND f.difference = -9 AND f.product = -14 AND f.quotient = -3 AND f.rest = -1 AND f.larger = 2);
  ASSERT(f.size = 7 AND f.order = 2#110100);
  f(7, -2);
  ASSERT(f.sum = 5 AND f.difference = 9 AND f.product = -14 AND f.quotient = -3 AND f.rest = 1 AND f.larger = 7);
  ASSERT(f.size = 7 AND f.order = 2#000111);
  f(32767, 32767);
  ASSERT(f.sum = -2 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0 AND f.larger = 32767);
  ASSERT(f.size = 32767 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK DintOperators
VAR_INPUT a, b : DINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : DINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST dint_operators
  VAR f : DintOperators; END_VAR
  f(2147483647, 2);
  ASSERT(f.sum = -2147483647 AND f.difference = 2147483645 AND f.product = -2 AND f.quotient = 1073741823);
  ASSERT(f.rest = 1 AND f.larger = 2147483647 AND f.size = 2147483647 AND f.order = 2#000111);
  f(-2147483648, -1);
  ASSERT(f.sum = 2147483647 AND f.difference = -2147483647 AND f.product = -2147483648 AND f.quotient = -2147483648);
  ASSERT(f.rest = 0 AND f.larger = -1 AND f.size = -2147483648 AND f.order = 2#110100);
  f(-2147483648, 2147483647);
  ASSERT(f.sum = -1 AND f.difference = 1 AND f.product = -2147483648 AND f.quotient = -1 AND f.rest = -1);
  ASSERT(f.larger = 2147483647 AND f.size = -2147483648 AND f.order = 2#110100);
  f(-7, 2);
  ASSERT(f.sum = -5 AND f.difference = -9 AND f.product = -14 AND f.quotient = -3 AND f.rest = -1 AND f.larger = 2);
  ASSERT(f.size = 7 AND f.order = 2#110100);
  f(7, -2);
  ASSERT(f.sum = 5 AND f.difference = 9 AND f.product = -14 AND f.quotient = -3 AND f.rest = 1 AND f.larger = 7);
  ASSERT(f.size = 7 AND f.order = 2#000111);
  f(2147483647, 2147483647);
  ASSERT(f.sum = -2 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0 AND f.larger = 2147483647);
  ASSERT(f.size = 2147483647 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK LintOperators
VAR_INPUT a, b : LINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : LINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST lint_operators
  VAR f : LintOperators; END_VAR
  f(9223372036854775807, 2);
  ASSERT(f.sum = -9223372036854775807 AND f.difference = 9223372036854775805 AND f.product = -2);
  ASSERT(f.quotient = 4611686018427387903 AND f.rest = 1 AND f.larger = 9223372036854775807);
  ASSERT(f.size = 9223372036854775807 AND f.order = 2#000111);
  f(-9223372036854775808, -1);
  ASSERT(f.sum = 9223372036854775807 AND f.difference = -9223372036854775807 AND f.product = -9223372036854775808);
  ASSERT(f.quotient = -9223372036854775808 AND f.rest = 0 AND f.larger = -1 AND f.size = -9223372036854775808);
  ASSERT(f.order = 2#110100);
  f(-9223372036854775808, 9223372036854775807);
  ASSERT(f.sum = -1 AND f.difference = 1 AND f.product = -9223372036854775808 AND f.quotient = -1 AND f.rest = -1);
  ASSERT(f.larger = 9223372036854775807 AND f.size = -9223372036854775808 AND f.order = 2#110100);
  f(-7, 2);
  ASSERT(f.sum = -5 AND f.difference = -9 AND f.product = -14 AND f.quotient = -3 AND f.rest = -1 AND f.larger = 2);
  ASSERT(f.size = 7 AND f.order = 2#110100);
  f(7, -2);
  ASSERT(f.sum = 5 AND f.difference = 9 AND f.product = -14 AND f.quotient = -3 AND f.rest = 1 AND f.larger = 7);
  ASSERT(f.size = 7 AND f.order = 2#000111);
  f(9223372036854775807, 9223372036854775807);
  ASSERT(f.sum = -2 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0);
  ASSERT(f.larger = 9223372036854775807 AND f.size = 9223372036854775807 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK UsintOperators
VAR_INPUT a, b : USINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : USINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST usint_operators
  VAR f : UsintOperators; END_VAR
  f(255, 2);
  ASSERT(f.sum = 1 AND f.difference = 253 AND f.product = 254 AND f.quotient = 127 AND f.rest = 1 AND f.larger = 255);
  ASSERT(f.size = 255 AND f.order = 2#000111);
  f(1, 255);
  ASSERT(f.sum = 0 AND f.difference = 2 AND f.product = 255 AND f.quotient = 0 AND f.rest = 1 AND f.larger = 255);
  ASSERT(f.size = 1 AND f.order = 2#110100);
  f(128, 3);
  ASSERT(f.sum = 131 AND f.difference = 125 AND f.product = 128 AND f.quotient = 42 AND f.rest = 2 AND f.larger = 128);
  ASSERT(f.size = 128 AND f.order = 2#000111);
  f(255, 255);
  ASSERT(f.sum = 254 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0 AND f.larger = 255);
  ASSERT(f.size = 255 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK UintOperators
VAR_INPUT a, b : UINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : UINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST uint_operators
  VAR f : UintOperators; END_VAR
  f(65535, 2);
  ASSERT(f.sum = 1 AND f.difference = 65533 AND f.product = 65534 AND f.quotient = 32767 AND f.rest = 1);
  ASSERT(f.larger = 65535 AND f.size = 65535 AND f.order = 2#000111);
  f(1, 65535);
  ASSERT(f.sum = 0 AND f.difference = 2 AND f.product = 65535 AND f.quotient = 0 AND f.rest = 1 AND f.larger = 65535);
  ASSERT(f.size = 1 AND f.order = 2#110100);
  f(32768, 3);
  ASSERT(f.sum = 32771 AND f.difference = 32765 AND f.product = 32768 AND f.quotient = 10922 AND f.rest = 2);
  ASSERT(f.larger = 32768 AND f.size = 32768 AND f.order = 2#000111);
  f(65535, 65535);
  ASSERT(f.sum = 65534 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0 AND f.larger = 65535);
  ASSERT(f.size = 65535 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK UdintOperators
VAR_INPUT a, b : UDINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : UDINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST udint_operators
  VAR f : UdintOperators; END_VAR
  f(4294967295, 2);
  ASSERT(f.sum = 1 AND f.difference = 4294967293 AND f.product = 4294967294 AND f.quotient = 2147483647 AND f.rest = 1);
  ASSERT(f.larger = 4294967295 AND f.size = 4294967295 AND f.order = 2#000111);
  f(1, 4294967295);
  ASSERT(f.sum = 0 AND f.difference = 2 AND f.product = 4294967295 AND f.quotient = 0 AND f.rest = 1);
  ASSERT(f.larger = 4294967295 AND f.size = 1 AND f.order = 2#110100);
  f(2147483648, 3);
  ASSERT(f.sum = 2147483651 AND f.difference = 2147483645 AND f.product = 2147483648 AND f.quotient = 715827882);
  ASSERT(f.rest = 2 AND f.larger = 2147483648 AND f.size = 2147483648 AND f.order = 2#000111);
  f(4294967295, 4294967295);
  ASSERT(f.sum = 4294967294 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0);
  ASSERT(f.larger = 4294967295 AND f.size = 4294967295 AND f.order = 2#011010);
END_TEST

FUNCTION_BLOCK UlintOperators
VAR_INPUT a, b : ULINT; END_VAR
VAR_OUTPUT sum, difference, product, quotient, rest, larger, size : ULINT; order : BYTE; END_VAR
  sum := a + b; difference := a - b; product := a * b; quotient := a / b; rest := a MOD b;
  larger := MAX(a, b); size := ABS(a);
  order.5 := a < b; order.4 := a <= b; order.3 := a = b; order.2 := a <> b; order.1 := a >= b; order.0 := a > b;
END_FUNCTION_BLOCK

TEST ulint_operators
  VAR f : UlintOperators; END_VAR
  f(18446744073709551615, 2);
  ASSERT(f.sum = 1 AND f.difference = 18446744073709551613 AND f.product = 18446744073709551614);
  ASSERT(f.quotient = 9223372036854775807 AND f.rest = 1 AND f.larger = 18446744073709551615);
  ASSERT(f.size = 18446744073709551615 AND f.order = 2#000111);
  f(1, 18446744073709551615);
  ASSERT(f.sum = 0 AND f.difference = 2 AND f.product = 18446744073709551615 AND f.quotient = 0 AND f.rest = 1);
  ASSERT(f.larger = 18446744073709551615 AND f.size = 1 AND f.order = 2#110100);
  f(9223372036854775808, 3);
  ASSERT(f.sum = 9223372036854775811 AND f.difference = 9223372036854775805 AND f.product = 9223372036854775808);
  ASSERT(f.quotient = 3074457345618258602 AND f.rest = 2 AND f.larger = 9223372036854775808);
  ASSERT(f.size = 9223372036854775808 AND f.order = 2#000111);
  f(18446744073709551615, 18446744073709551615);
  ASSERT(f.sum = 18446744073709551614 AND f.difference = 0 AND f.product = 1 AND f.quotient = 1 AND f.rest = 0);
  ASSERT(f.larger = 18446744073709551615 AND f.size = 18446744073709551615 AND f.order = 2#011010);
END_TEST
