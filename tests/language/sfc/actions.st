FUNCTION_BLOCK Sequence
VAR_INPUT go : BOOL; END_VAR
VAR_OUTPUT log : STRING; END_VAR
  INITIAL_STEP one: hello(P1); stay(N); leave(P0); END_STEP
  TRANSITION FROM one TO two := go; END_TRANSITION
  STEP two: late(N); arrive(P); END_STEP
  TRANSITION FROM two TO one := NOT go; END_TRANSITION
  ACTION arrive: log := CONCAT(log, 'a'); END_ACTION
  ACTION hello: log := CONCAT(log, 'h'); END_ACTION
  ACTION stay:
    log := CONCAT(log, 's');
    RETURN;
    log := 'never';
  END_ACTION
  ACTION late:
    LD     log
    CONCAT 'n'
    ST     log
  END_ACTION
  ACTION leave: log := CONCAT(log, 'l'); END_ACTION
END_FUNCTION_BLOCK

FUNCTION_BLOCK Shared
VAR_INPUT next, forbid, feedback : BOOL; END_VAR
VAR_OUTPUT motor, seen : BOOL; runs : INT; END_VAR
  INITIAL_STEP a: motor(N, feedback); count(N); END_STEP
  TRANSITION FROM a TO b := next; END_TRANSITION
  STEP b: MOTOR(N); count(N); count(S); END_STEP

  INITIAL_STEP allowed: count(N); END_STEP
  TRANSITION FROM allowed TO forbidden := forbid; END_TRANSITION
  STEP forbidden: motor(R); count(R); END_STEP
  TRANSITION FROM forbidden TO allowed := NOT forbid; END_TRANSITION

  ACTION count:
    runs := runs + 1;
    seen := motor;
  END_ACTION
END_FUNCTION_BLOCK

FUNCTION_BLOCK Outer
VAR_INPUT go : BOOL; END_VAR
VAR_IN_OUT lamp : BOOL; END_VAR
VAR inner : Sequence; END_VAR
  INITIAL_STEP waiting: END_STEP
  TRANSITION FROM waiting TO running := go; END_TRANSITION
  STEP running: running(N); lamp(N); %QX0.0(N); END_STEP
  TRANSITION FROM running TO waiting := inner.two.X; END_TRANSITION
  ACTION running: inner(go := inner.log <> ''); END_ACTION
END_FUNCTION_BLOCK

TEST leaving_comes_first_and_there_is_no_final_scan
  VAR f : Sequence; END_VAR
  f(FALSE); ASSERT_EQUAL('hs', f.log);
  f(FALSE); ASSERT_EQUAL('hss', f.log);
  f(TRUE); ASSERT_EQUAL('hsslan', f.log);
  f(TRUE); ASSERT_EQUAL('hsslann', f.log);
  f(FALSE); ASSERT_EQUAL('hsslannhs', f.log);
END_TEST

TEST an_action_of_several_steps_runs_once_and_without_a_gap
  VAR f : Shared; END_VAR
  f(); ASSERT(f.motor AND f.seen AND f.runs = 1);
  f(next := TRUE); ASSERT(f.motor AND f.runs = 2);
END_TEST

TEST reset_overrides_every_other_step
  VAR f : Shared; END_VAR
  f(next := TRUE, forbid := TRUE); ASSERT(NOT f.motor AND f.runs = 0);
  f(forbid := FALSE); ASSERT(f.motor AND f.runs = 1);
END_TEST

TEST an_action_runs_another_chart
  VAR f : Outer; lamp : BOOL := TRUE; END_VAR
  f(FALSE, lamp); ASSERT(NOT lamp);
  f(TRUE, lamp); ASSERT(lamp AND %QX0.0 AND f.inner.log = 'hs');
  f(FALSE, lamp); ASSERT_EQUAL('hslan', f.inner.log);
  f(FALSE, lamp); ASSERT(f.waiting.X AND NOT lamp AND NOT %QX0.0);
END_TEST

FUNCTION_BLOCK Spellings
VAR_INPUT go : BOOL; END_VAR
VAR_OUTPUT w : WORD; list : ARRAY[1..2] OF BOOL; END_VAR
VAR horn AT %QX1.2 : BOOL; END_VAR
VAR CONSTANT one : INT := 1; END_VAR
  INITIAL_STEP a: w.9(N); w.1(N); list[1](N); list[2](N); horn(N); END_STEP
  TRANSITION FROM a TO b := go; END_TRANSITION
  STEP b: w.%B1.%X1(N); list[one](N); %QW0.%X10(N); END_STEP
END_FUNCTION_BLOCK

TEST a_variable_is_one_action_however_it_is_written
  VAR f : Spellings; END_VAR
  f(FALSE); ASSERT(f.w = 16#0202 AND f.list[1] AND f.list[2] AND %QX1.2);
  f(TRUE); ASSERT(f.w = 16#0200 AND f.list[1] AND NOT f.list[2] AND %QX1.2);
END_TEST
