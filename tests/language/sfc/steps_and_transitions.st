PROGRAM main
VAR start, full, valve : BOOL; level : INT; ticks : INT; END_VAR
  INITIAL_STEP idle: END_STEP
  TRANSITION go FROM idle TO fill := start; END_TRANSITION
  STEP fill: valve(N); END_STEP
  TRANSITION FROM fill TO settle := is_done; END_TRANSITION
  TRANSITION is_done := full OR fill.T >= T#1s; END_TRANSITION
  STEP settle: END_STEP
  TRANSITION FROM settle TO idle :
    LD   level
    GT   100
    ORN( start
    )
  END_TRANSITION

  INITIAL_STEP tick: count(P); END_STEP
  TRANSITION FROM tick TO tick := tick.T >= T#100ms; END_TRANSITION
  ACTION count: ticks := ticks + 1; END_ACTION
END_PROGRAM

FUNCTION_BLOCK Late
VAR_INPUT button : BOOL R_EDGE; END_VAR
  INITIAL_STEP S: END_STEP
  TRANSITION FROM S TO N := button; END_TRANSITION
  STEP N: END_STEP
  TRANSITION FROM N TO on := pressed; END_TRANSITION
  TRANSITION pressed:
    LD button
  END_TRANSITION
  STEP on: END_STEP
END_FUNCTION_BLOCK

TEST step_time_starts_at_zero_and_keeps_its_last_value
  WAIT_SCANS(3);
  ASSERT_EQUAL(T#20ms, main.idle.T);
  main.start := TRUE;
  WAIT_SCANS(1);
  ASSERT(main.fill.X AND main.fill.T = T#0s AND main.valve);
  WAIT_SCANS(99);
  ASSERT(main.valve AND main.fill.T = T#990ms);
  WAIT_SCANS(1);
  ASSERT(main.settle.X AND NOT main.valve);
  WAIT_SCANS(5);
  ASSERT(main.fill.T = T#1s AND main.idle.T = T#30ms);
END_TEST

TEST conditions_by_name_and_in_il
  main.start := TRUE;
  main.full := TRUE;
  WAIT_SCANS(5);
  ASSERT(main.settle.X);
  main.level := 101;
  WAIT_SCANS(1);
  ASSERT(main.idle.X AND main.idle.T = T#0s);
END_TEST

TEST a_step_that_follows_itself_starts_again
  WAIT_SCANS(10);
  ASSERT_EQUAL(1, main.ticks);
  WAIT_SCANS(11);
  ASSERT(main.ticks = 3 AND main.tick.X AND main.tick.T = T#0s);
END_TEST

TEST an_initial_step_is_timed_from_the_first_call
  VAR f : Late; END_VAR
  WAIT(T#1s);
  f();
  WAIT(T#50ms);
  f();
  ASSERT_EQUAL(T#50ms, f.S.T);
END_TEST

TEST an_edge_moves_one_step
  VAR f : Late; END_VAR
  f(TRUE); f(TRUE); ASSERT(f.N.X);
  f(FALSE); f(TRUE); ASSERT(f.on.X);
END_TEST
