FUNCTION_BLOCK Tally
VAR_INPUT amount : INT := 1; END_VAR
VAR_OUTPUT total : INT; END_VAR
  LD  total
  ADD amount
  ST  total
END_FUNCTION_BLOCK

FUNCTION_BLOCK ThreeWays
VAR_INPUT pulse : BOOL; preset : INT; END_VAR
VAR_OUTPUT listed, stored, operated, positional : CTU; pending : BOOL; count : INT; END_VAR
  CAL listed(
    CU := pulse,
    PV := (
      LD  preset
      ADD 1
    ),
    NOT Q => pending,
    CV => count
  )
  LD  preset
  ST  stored.PV
  LD  pulse
  ST  stored.CU
  CAL stored
  LD  preset
  PV  operated
  LD  pulse
  CU  operated
  CAL positional(pulse, FALSE, 2)
END_FUNCTION_BLOCK

FUNCTION_BLOCK Conditional
VAR_INPUT go : BOOL; END_VAR
VAR_OUTPUT yes, no : Tally; each : ARRAY[1..2] OF Tally; after : BOOL; END_VAR
  LD    go
  CALC  yes(amount := 10)
  CALCN no
  ST    after
  CAL   each[2]()
  CAL   each[1](EN := go)
END_FUNCTION_BLOCK

PROGRAM main
VAR a, b : BOOL; set_wins : SR; reset_wins : RS; edge : R_TRIG; both : CTUD; delay : TON; END_VAR
  LD  a
  S1  set_wins
  S   reset_wins
  CLK edge
  CD  both
  LD  b
  R   set_wins
  R1  reset_wins
  R   both
  LD  T#20ms
  PT  delay
  LD  a
  IN  delay
END_PROGRAM

TEST the_three_ways_agree
  VAR f : ThreeWays; END_VAR
  f(TRUE, 2);
  f(FALSE, 2);
  f(TRUE, 2);
  ASSERT(EQ(2, f.listed.CV, f.stored.CV, f.operated.CV, f.positional.CV, f.count));
  ASSERT(f.stored.Q AND f.operated.Q AND f.positional.Q);
  ASSERT(f.listed.PV = 3 AND f.pending);
END_TEST

TEST conditional_calls_keep_the_current_result
  VAR f : Conditional; END_VAR
  f(FALSE);
  ASSERT(f.yes.total = 0 AND f.yes.amount = 1 AND f.no.total = 1 AND NOT f.after);
  f(TRUE);
  ASSERT(f.yes.total = 10 AND f.no.total = 1 AND f.after);
  ASSERT(f.each[1].total = 1 AND f.each[2].total = 2);
END_TEST

TEST input_operators_set_the_input_and_call
  main.a := TRUE;
  WAIT_SCANS(1);
  ASSERT(main.set_wins.Q1 AND main.reset_wins.Q1 AND main.edge.Q AND main.both.CV = -1);
  main.b := TRUE;
  WAIT_SCANS(1);
  ASSERT(main.set_wins.Q1 AND NOT main.reset_wins.Q1 AND NOT main.edge.Q AND main.both.CV = 0);
  ASSERT(NOT main.delay.Q);
  main.a := FALSE;
  WAIT_SCANS(1);
  ASSERT(NOT main.set_wins.Q1);
  main.a := TRUE;
  WAIT_SCANS(3);
  ASSERT(main.delay.Q);
END_TEST
