// One character stands for one scan of 10 ms. ET is drawn in tens of milliseconds.
PROGRAM main
VAR
  in, on_q, on_et, off_q, off_et, pulse_q, pulse_et : STRING;
  preset : TIME := T#30ms;
  on : TON; off : TOF; pulse : TP;
END_VAR
  on(IN := in[LEN(on_q) + 1] = '#', PT := preset);
  off(on.IN, preset);
  pulse(on.IN, preset);
  Draw(on.Q, on.ET, on_q, on_et);
  Draw(off.Q, off.ET, off_q, off_et);
  Draw(pulse.Q, pulse.ET, pulse_q, pulse_et);
END_PROGRAM

FUNCTION Draw
VAR_INPUT q : BOOL; et : TIME; END_VAR
VAR_IN_OUT q_line, et_line : STRING; END_VAR
  q_line := CONCAT(q_line, SEL(q, '.', '#'));
  et_line := CONCAT(et_line, TO_STRING(TIME_TO_INT(et) / 10));
END_FUNCTION

TEST a_long_input_from_the_first_call
  main.in :=   '#####.....';
  WAIT_SCANS(10);
  ASSERT_EQUAL('...##.....', main.on_q);
  ASSERT_EQUAL('0123300000', main.on_et);
  ASSERT_EQUAL('########..', main.off_q);
  ASSERT_EQUAL('0000001233', main.off_et);
  ASSERT_EQUAL('###.......', main.pulse_q);
  ASSERT_EQUAL('0123300000', main.pulse_et);
END_TEST

TEST short_inputs
  main.in :=   '.#.#..###.....';
  WAIT_SCANS(14);
  ASSERT_EQUAL('..............', main.on_q);
  ASSERT_EQUAL('00000001200000', main.on_et);
  ASSERT_EQUAL('.###########..', main.off_q);
  ASSERT_EQUAL('00000100001233', main.off_et);
  ASSERT_EQUAL('.###..###.....', main.pulse_q);
  ASSERT_EQUAL('00120001200000', main.pulse_et);
END_TEST

TEST a_preset_of_zero
  main.preset := T#0s;
  main.in :=   '.##..';
  WAIT_SCANS(5);
  ASSERT_EQUAL('.##..', main.on_q);
  ASSERT_EQUAL('.##..', main.off_q);
  ASSERT_EQUAL('.....', main.pulse_q);
END_TEST

TEST the_preset_is_read_until_the_time_is_over
  main.in := '########';
  WAIT_SCANS(2);
  main.preset := T#50ms;
  WAIT_SCANS(4);
  main.preset := T#90ms;
  WAIT_SCANS(2);
  ASSERT_EQUAL('.....###', main.on_q);
  ASSERT_EQUAL('#####...', main.pulse_q);
END_TEST

TEST a_timer_starts_at_its_first_call_and_runs_between_calls
  VAR late : TON_TIME; END_VAR
  main.in := '...........';
  WAIT(T#50ms);
  late(IN := TRUE, PT := T#20ms);
  late();
  ASSERT(NOT late.Q AND late.ET = T#0s);
  WAIT(T#50ms);
  late();
  ASSERT(late.Q AND late.ET = T#20ms);
END_TEST

TEST long_forms_count_nanoseconds
  VAR on : TON_LTIME; off : TOF_LTIME; pulse : TP_LTIME; END_VAR
  main.in := '.';
  off(TRUE, LT#5ns);
  on(TRUE, LT#5ns); off(FALSE, LT#5ns); pulse(TRUE, LT#5ns);
  WAIT(LT#4ns);
  on(); off(); pulse();
  ASSERT(NOT on.Q AND off.Q AND pulse.Q AND on.ET = LT#4ns);
  WAIT(LT#1ns);
  on(); off(); pulse();
  ASSERT(on.Q AND NOT off.Q AND NOT pulse.Q);
END_TEST

// A more urgent task, whose scan was due later, may have started them.
TEST timers_that_started_in_the_future_have_not_run
  VAR on : TON; off : TOF; pulse : TP; END_VAR
  on(IN := TRUE, PT := T#1h);
  off(IN := TRUE, PT := T#1h);
  off(IN := FALSE);
  pulse(IN := TRUE, PT := T#1h);
  on.since := LTIME#3ms;
  off.since := LTIME#3ms;
  pulse.since := LTIME#3ms;
  on();
  off();
  pulse();
  ASSERT(NOT on.Q AND off.Q AND pulse.Q);
  ASSERT(on.ET = T#0s AND off.ET = T#0s AND pulse.ET = T#0s);
END_TEST
