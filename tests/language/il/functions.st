FUNCTION Weigh : WORD
VAR_INPUT command : BOOL; gross : WORD; tare : INT; END_VAR
        LD    command
        JMPC  now
        ST    ENO
        RET
now:    LD    gross
        BCD_TO_INT
        SUB   tare
        INT_TO_BCD
        ST    Weigh
END_FUNCTION

FUNCTION Digits : INT
VAR_INPUT a, b : INT; c : INT := 9; END_VAR
  Digits := a * 100 + b * 10 + c;
END_FUNCTION

FUNCTION Answer : INT
  LD 42
  ST Answer
END_FUNCTION

NAMESPACE Tools
  FUNCTION Increase
  VAR_IN_OUT n : INT; END_VAR
    LD  n
    ADD 1
    ST  n
  END_FUNCTION
END_NAMESPACE

PROGRAM main
VAR n : ARRAY[1..9] OF INT; enable, ok : BOOL; text : STRING; x : REAL; mask : WORD; five : INT := 5; END_VAR
  LD     1
  Digits 2, 3
  ST     n[1]
  Digits(
    b := five,
    a := 4
  )
  ST     n[2]
  LD     0
  LIMIT  n[1], 100
  ST     n[3]
  LIMIT(
    EN := enable,
    MN := 1,
    IN := five,
    MX := 3,
    ENO => ok
  )
  ST     n[4]
  LD     five
  ADD    1, 2, 3
  ST     n[5]
  Answer
  ST     n[6]
  LD     TRUE
  SEL    7, 8
  ST     n[7]
  Tools.Increase(n := n[8])
  LD     n[9]
  Tools.Increase
  LD     'ab'
  CONCAT 'cd', 'ef'
  MID    3, 2
  ST     text
  LD     five
  INT_TO_REAL
  EXPT   2
  SQRT
  ST     x
  LD     WORD#16#8001
  ROL    1
  ST     mask
END_PROGRAM

TYPE Speed : (fast, slow); Clock : (slow, exact); END_TYPE

FUNCTION_BLOCK Widths
VAR_INPUT n : INT; END_VAR
VAR_OUTPUT bit, inverse : WORD; small : BYTE; speed : Speed; END_VAR
  LD   1
  SHL  n
  ST   bit
  LDN  16#00F0
  ST   inverse
  LD   n
  INT_TO_BCD
  ST   small
  LD   slow
  ST   speed
END_FUNCTION_BLOCK

TEST conversions_and_eno
  VAR ok : BOOL; END_VAR
  ASSERT_EQUAL(16#0975, Weigh(TRUE, 16#1000, 25, ENO => ok));
  ASSERT(ok);
  Weigh(FALSE, 16#1000, 25, ENO => ok);
  ASSERT(NOT ok);
END_TEST

TEST the_current_result_is_the_first_input_unless_inputs_are_named
  WAIT_SCANS(1);
  ASSERT(main.n[1] = 123 AND main.n[2] = 459 AND main.n[3] = 100 AND main.n[5] = 11);
  ASSERT(main.n[6] = 42 AND main.n[7] = 8 AND main.n[8] = 1 AND main.n[9] = 1);
  ASSERT(main.text = 'bcd' AND main.x = 5.0 AND main.mask = 3);
END_TEST

TEST en_false_keeps_the_target
  main.n[4] := -1;
  WAIT_SCANS(1);
  ASSERT(main.n[4] = -1 AND NOT main.ok);
  main.enable := TRUE;
  WAIT_SCANS(1);
  ASSERT(main.n[4] = 3 AND main.ok);
END_TEST

TEST a_literal_takes_its_type_from_where_it_is_stored
  VAR f : Widths; END_VAR
  f(12);
  ASSERT(f.bit = 16#1000 AND f.inverse = 16#FF0F AND f.small = 16#12 AND f.speed = slow);
END_TEST
