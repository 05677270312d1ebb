FUNCTION_BLOCK Logic
VAR_INPUT a, b : BOOL; END_VAR
VAR_OUTPUT q : WORD; END_VAR
  LD   a
  ST   q.0
  STN  q.1
  AND  b
  ST   q.2
  LD   a
  &    b
  ST   q.3
  LD   a
  ANDN b
  ST   q.4
  LDN  a
  &N   b
  ST   q.5
  LD   a
  OR   b
  ST   q.6
  LD   a
  ORN  b
  ST   q.7
  LD   a
  XOR  b
  ST   q.8
  LD   a
  XORN b
  ST   q.9
  NOT
  ST   q.10
END_FUNCTION_BLOCK

FUNCTION Masked : BYTE
VAR_INPUT a, b : BYTE; END_VAR
VAR_OUTPUT inverse : BYTE; END_VAR
  LDN  a
  ANDN 16#0F
  OR   b
  XOR  2#0000_0001
  STN  inverse
  ST   Masked
END_FUNCTION

FUNCTION Arithmetic : INT
VAR_INPUT a, b : INT; END_VAR
VAR_OUTPUT order : BYTE; END_VAR
  LD  a
  ADD 2       (* from the left, without precedence *)
  MUL b
  SUB -4      // a signed literal
  DIV 100
  MOD 1000
  ST  Arithmetic
  LD  a
  LT  b
  ST  order.5
  LD  a
  LE  b
  ST  order.4
  LD  a
  EQ  b
  ST  order.3
  LD  a
  NE  b
  ST  order.2
  LD  a
  GE  b
  ST  order.1
  LD  a
  GT  b
  ST  order.0
END_FUNCTION

FUNCTION_BLOCK Latch
VAR_INPUT S, R : BOOL; END_VAR
VAR_OUTPUT Q, copy : BOOL; END_VAR
  ld S
  s  Q
  ld R
  r  Q
  st copy
END_FUNCTION_BLOCK

TYPE
  Mode : (off, slow, fast);
  Pair : STRUCT first, second : INT; END_STRUCT;
END_TYPE

PROGRAM main
VAR
  n, old : INT; x : REAL; t : TIME; text : STRING; mode : Mode; is_fast : BOOL;
  list : ARRAY[1..3] OF Pair := [(first := 1), (first := 2)];
END_VAR
  LD  2
  ST  n
  ST  x
  LD  n
  ST  list[n + 1].second
  ADD list[n].first
  ST  n
  ADD n
  ST  old
  LD  1.5
  MUL x
  ST  x
  LD  T#1s
  MUL n
  SUB T#500ms
  ST  t
  LD  'a;b'
  ST  text
  LD  fast
  ST  mode
  EQ  Mode#fast
  ST  is_fast
  LD  list[3]
  ST  list[1]
  LD  %IX0.0
  ORN %IX0.1
  ST  %QX0.0
  LD  1
  ST  %QX0.1
END_PROGRAM

TEST boolean_operators
  VAR f : Logic; END_VAR
  f(FALSE, FALSE); ASSERT_EQUAL(2#010_1010_0010, f.q);
  f(FALSE, TRUE); ASSERT_EQUAL(2#101_0100_0010, f.q);
  f(TRUE, FALSE); ASSERT_EQUAL(2#101_1101_0001, f.q);
  f(TRUE, TRUE); ASSERT_EQUAL(2#010_1100_1101, f.q);
END_TEST

TEST bit_strings_keep_their_width
  VAR inverse : BYTE; END_VAR
  ASSERT_EQUAL(16#A3, Masked(16#55, 16#02, inverse));
  ASSERT_EQUAL(16#5C, inverse);
END_TEST

TEST arithmetic_in_32_bits_and_comparisons
  VAR order : BYTE; END_VAR
  ASSERT_EQUAL(2, Arithmetic(999, 200, order));
  ASSERT_EQUAL(2#000111, order);
  ASSERT_EQUAL(-993, Arithmetic(-999, 200, order));
  ASSERT_EQUAL(2#110100, order);
  ASSERT_EQUAL(102, Arithmetic(100, 100, order));
  ASSERT_EQUAL(2#011010, order);
END_TEST

TEST set_and_reset_act_only_on_true
  VAR f : Latch; END_VAR
  f(TRUE, FALSE); ASSERT(f.Q AND NOT f.copy);
  f(FALSE, FALSE); ASSERT(f.Q);
  f(TRUE, TRUE); ASSERT(NOT f.Q AND f.copy);
  f(FALSE, FALSE); ASSERT(NOT f.Q);
END_TEST

TEST the_current_result_takes_any_type
  WAIT_SCANS(1);
  ASSERT(main.n = 4 AND main.old = 8 AND main.x = 3.0 AND main.t = T#3.5s);
  ASSERT(main.text = 'a;b' AND main.mode = fast AND main.is_fast);
  ASSERT(main.list[1].first = 0 AND main.list[1].second = 2);
  ASSERT_EQUAL(3, %QB0);
END_TEST
