FUNCTION_BLOCK Choice
VAR_INPUT a, b, c, d, back : BOOL; END_VAR
VAR_OUTPUT taken : BYTE; END_VAR
  INITIAL_STEP start: END_STEP
  TRANSITION FROM start TO first := a; END_TRANSITION
  TRANSITION FROM start TO second := b; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM start TO third := c; END_TRANSITION
  TRANSITION urgent (PRIORITY := 1) FROM start TO fourth := d; END_TRANSITION
  STEP first: taken.0(N); END_STEP
  STEP second: taken.1(N); END_STEP
  STEP third: taken.2(N); END_STEP
  STEP fourth: taken.3(N); END_STEP
  TRANSITION FROM first TO start := back; END_TRANSITION
  TRANSITION FROM second TO start := back; END_TRANSITION
  TRANSITION FROM third TO start := back; END_TRANSITION
  TRANSITION FROM fourth TO start := back; END_TRANSITION
END_FUNCTION_BLOCK

FUNCTION_BLOCK Mixer
VAR_INPUT go, full, hot : BOOL; END_VAR
  INITIAL_STEP idle: END_STEP
  TRANSITION FROM idle TO (fill, heat) := go; END_TRANSITION
  STEP fill: END_STEP
  TRANSITION FROM fill TO filled := full; END_TRANSITION
  STEP filled: END_STEP
  STEP heat: END_STEP
  TRANSITION FROM heat TO heated := hot; END_TRANSITION
  STEP heated: END_STEP
  TRANSITION FROM (filled, heated) TO idle := TRUE; END_TRANSITION
END_FUNCTION_BLOCK

// Written against the flow, and with a second network that watches the first.
FUNCTION_BLOCK Ring
  TRANSITION FROM c TO a := TRUE; END_TRANSITION
  TRANSITION FROM a TO b := TRUE; END_TRANSITION
  TRANSITION FROM b TO c := TRUE; END_TRANSITION
  STEP c: END_STEP
  STEP b: END_STEP
  INITIAL_STEP a: END_STEP

  INITIAL_STEP watching: END_STEP
  TRANSITION FROM watching TO seen := b.X; END_TRANSITION
  STEP seen: END_STEP
END_FUNCTION_BLOCK

TEST only_one_branch_of_a_choice_fires
  VAR as_written, later, prioritised, lowest_number : Choice; END_VAR
  as_written(a := TRUE, b := TRUE);
  ASSERT_EQUAL(1, as_written.taken);
  later(b := TRUE);
  ASSERT_EQUAL(2, later.taken);
  prioritised(a := TRUE, b := TRUE, c := TRUE);
  ASSERT_EQUAL(4, prioritised.taken);
  lowest_number(TRUE, TRUE, TRUE, TRUE, TRUE);
  ASSERT_EQUAL(8, lowest_number.taken);
  lowest_number();
  ASSERT(lowest_number.taken = 0 AND lowest_number.start.X);
END_TEST

TEST parallel_branches_start_together_and_wait_for_each_other
  VAR f : Mixer; END_VAR
  ASSERT(f.idle.X);
  f(go := TRUE);
  ASSERT(f.fill.X AND f.heat.X AND NOT f.idle.X);
  f(go := FALSE, full := TRUE);
  f();
  ASSERT(f.filled.X AND f.heat.X AND NOT f.idle.X AND NOT f.fill.X);
  f(hot := TRUE);
  ASSERT(f.filled.X AND f.heated.X AND NOT f.idle.X);
  f();
  ASSERT(f.idle.X AND NOT f.filled.X AND NOT f.heated.X);
END_TEST

TEST a_chart_moves_one_step_in_a_call
  VAR f : Ring; END_VAR
  f(); ASSERT(f.b.X AND NOT f.a.X AND NOT f.c.X AND f.watching.X);
  f(); ASSERT(f.c.X AND NOT f.b.X AND f.seen.X);
  f(); ASSERT(f.a.X AND NOT f.b.X AND NOT f.c.X);
END_TEST
