TEST hysteresis
  VAR h : HYSTERESIS; END_VAR
  h(XIN1 := 11.0, XIN2 := 10.0, EPS := 1.0); ASSERT(NOT h.Q);
  h(XIN1 := 11.5); ASSERT(h.Q);
  h(XIN1 := 9.0); ASSERT(h.Q);
  h(XIN1 := 8.5); ASSERT(NOT h.Q);
END_TEST

TEST integral
  VAR sum : INTEGRAL; END_VAR
  sum(RUN := TRUE, R1 := TRUE, XIN := 4.0, X0 := 10.0, CYCLE := T#500ms);
  ASSERT(sum.XOUT = 10.0 AND NOT sum.Q);
  sum(R1 := FALSE); sum();
  ASSERT(sum.XOUT = 14.0 AND sum.Q);
  sum(RUN := FALSE);
  ASSERT_EQUAL(14.0, sum.XOUT);
END_TEST

TEST integral_measures_its_cycle_and_loses_no_small_steps
  VAR sum : INTEGRAL; i : INT; END_VAR
  WAIT(T#1s);
  sum(RUN := TRUE, XIN := 2.0);
  WAIT(T#250ms);
  sum();
  ASSERT_EQUAL(0.5, sum.XOUT);
  sum(R1 := TRUE, X0 := 1.0E7);
  FOR i := 1 TO 1000 DO
    sum(R1 := FALSE, CYCLE := T#10ms);
  END_FOR;
  ASSERT_EQUAL(10000020.0, sum.XOUT);
END_TEST

TEST derivative
  VAR slope : DERIVATIVE; i : INT; END_VAR
  slope(RUN := TRUE, XIN := 100.0, CYCLE := T#100ms);
  ASSERT_EQUAL(0.0, slope.XOUT);
  FOR i := 1 TO 3 DO
    slope(XIN := 100.0 + 2 * i);
  END_FOR;
  ASSERT_NEAR(20.0, slope.XOUT, 1.0E-5);
  slope(RUN := FALSE, XIN := 500.0);
  ASSERT_EQUAL(0.0, slope.XOUT);
  slope(RUN := TRUE);
  ASSERT_EQUAL(0.0, slope.XOUT);
END_TEST

TEST ramp
  VAR r : RAMP; END_VAR
  r(X0 := 10.0, X1 := -30.0, TR := T#1s, CYCLE := T#250ms);
  ASSERT(r.XOUT = 10.0 AND NOT r.BUSY);
  r(RUN := TRUE); ASSERT(r.XOUT = 10.0 AND r.BUSY);
  r(X0 := 99.0); ASSERT_EQUAL(0.0, r.XOUT);
  r(); r(); ASSERT(r.XOUT = -20.0 AND r.BUSY);
  r(); r(); ASSERT(r.XOUT = -30.0 AND NOT r.BUSY);
  r(RUN := FALSE); ASSERT_EQUAL(99.0, r.XOUT);
  r(RUN := TRUE, TR := T#0s); ASSERT(r.XOUT = -30.0 AND NOT r.BUSY);
END_TEST

TEST a_finished_ramp_stays_finished
  VAR r : RAMP; END_VAR
  r(RUN := TRUE, X0 := 0.0, X1 := 100.0, TR := T#1s, CYCLE := T#1s);
  r();
  ASSERT(r.XOUT = 100.0 AND NOT r.BUSY);
  r(TR := T#10s);
  ASSERT(r.XOUT = 100.0 AND NOT r.BUSY);
END_TEST
