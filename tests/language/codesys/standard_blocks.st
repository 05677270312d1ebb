// So that 49 days take few scans.
PROGRAM idle END_PROGRAM
CONFIGURATION slow
  TASK hourly(INTERVAL := T#1h, PRIORITY := 1);
  PROGRAM main WITH hourly : idle;
END_CONFIGURATION

TEST bistables_have_both_pin_names
VAR sr1 : SR; rs1 : RS; lock : SEMA; END_VAR
  sr1(SET1 := TRUE, RESET := TRUE);
  rs1(SET := TRUE, RESET1 := TRUE);
  ASSERT(sr1.Q1 AND NOT rs1.Q1);
  sr1(S1 := FALSE);
  rs1(R1 := FALSE);
  ASSERT(rs1.Q1 AND NOT sr1.Q1);
  lock(CLAIM := TRUE);
  ASSERT(NOT lock.BUSY, 'the first to claim it gets it');
  lock(RELEASE := TRUE);
  ASSERT(lock.BUSY, 'CLAIM wins');
  lock(CLAIM := FALSE);
  ASSERT(NOT lock.BUSY);
END_TEST

TEST counters_count_words
VAR up : CTU; down : CTD; both : CTUD; i : DINT; END_VAR
  FOR i := 1 TO 140000 DO
    up(CU := i.0, PV := 40000);
  END_FOR
  ASSERT_EQUAL(65535, up.CV);
  up(RESET := TRUE);
  ASSERT(up.CV = 0 AND NOT up.Q);
  down(LOAD := TRUE, PV := 2);
  FOR i := 1 TO 8 DO
    down(LD := FALSE, CD := i.0);
  END_FOR
  ASSERT(down.CV = 0 AND down.Q);
  both(LOAD := TRUE, PV := 7);
  both(LOAD := FALSE, CD := TRUE);
  ASSERT_EQUAL(6, both.CV);
END_TEST

TEST timers_span_the_wrap_of_time
VAR on : TON; off : TOF; pulse : TP; fine : LTON; clock : RTC; END_VAR
  WAIT(T#49d17h2m47s);
  on(IN := TRUE, PT := T#1s);
  off(IN := TRUE, PT := T#1s);
  off(IN := FALSE);
  pulse(IN := TRUE, PT := T#1s);
  fine(IN := TRUE, PT := LTIME#999ms1ns);
  clock(EN := TRUE, PDT := DT#2040-02-28-23:59:59);
  WAIT(T#999ms);
  on(); off(); pulse(); fine();
  ASSERT(NOT on.Q AND off.Q AND pulse.Q AND NOT fine.Q);
  ASSERT_EQUAL(T#999ms, on.ET);
  WAIT(T#1ms);
  on(); off(); pulse(); fine(); clock();
  ASSERT(on.Q AND NOT off.Q AND NOT pulse.Q AND fine.Q);
  ASSERT_EQUAL(DT#2040-02-29-00:00:00, clock.CDT);
  clock(EN := FALSE);
  ASSERT_EQUAL(DT#1970-01-01-00:00:00, clock.CDT);
END_TEST

TEST wide_strings
  ASSERT_EQUAL(3, WLEN("aΩc"));
  ASSERT_EQUAL("bΩ", WCONCAT(WMID("abc", 1, 2), WRIGHT("xΩ", 1)));
  ASSERT_EQUAL("aXc", WREPLACE(WINSERT(WLEFT("acd", 2), "b", 1), "X", 1, 2));
  ASSERT_EQUAL(2, WFIND(WDELETE("abΩ", 1, 1), "Ω"));
END_TEST

TEST blocks_of_util
VAR lamp : BLINK; line : LIN_TRAFO; bits : UNPACK; alarm : LIMITALARM; i : INT; seen : STRING; END_VAR
  FOR i := 1 TO 7 DO
    lamp(ENABLE := TRUE, TIMELOW := T#10ms, TIMEHIGH := T#20ms);
    seen := CONCAT(seen, SEL(lamp.OUT, '0', '1'));
    WAIT(T#10ms);
  END_FOR
  ASSERT_EQUAL('1101101', seen);
  line(IN := 12, IN_MIN := 4, IN_MAX := 20, OUT_MIN := -50, OUT_MAX := 150);
  ASSERT_EQUAL(50.0, line.OUT);
  line(IN := 3);
  ASSERT(line.ERROR);
  bits(B := PACK(TRUE, FALSE, FALSE, FALSE, FALSE, FALSE, TRUE, FALSE));
  ASSERT(bits.B = 65 AND bits.B6 AND NOT bits.B7);
  ASSERT(EXTRACT(PUTBIT(0, 31, TRUE), 31));
  alarm(IN := 5, HIGH := 4, LOW := 0);
  ASSERT(alarm.O AND NOT alarm.IL);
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
