// An oven that settles 2 K above its surroundings for each percent of power, with a time constant of 5 s.
PROGRAM main
VAR
  heater : PID := (AUTO := TRUE, SP := 120.0, KP := 2.0, TR := 5.0, XMIN := 0.0, XMAX := 100.0, REVERSE := TRUE);
  temperature, peak : REAL := 20.0;
END_VAR
  heater(PV := temperature);
  temperature := temperature + (20.0 + 2.0 * heater.XOUT - temperature) * 0.01 / 5.0;
  peak := MAX(peak, temperature);
END_PROGRAM

TEST the_three_parts
  VAR p, pi, pd : PID; i : INT; END_VAR
  p(AUTO := TRUE, PV := 5.0, SP := 3.0, KP := 1.5, CYCLE := T#1s); p();
  ASSERT(p.XOUT = 3.0 AND NOT p.LIMITED);
  FOR i := 1 TO 4 DO
    pi(AUTO := TRUE, PV := 5.0, SP := 3.0, KP := 1.5, TR := 4.0, CYCLE := T#1s);
    pd(AUTO := TRUE, PV := i, SP := 4.0, KP := 1.5, TD := 2.0, CYCLE := T#1s);
  END_FOR;
  ASSERT_EQUAL(6.0, pi.XOUT, 'after TR the integral equals the proportional part');
  ASSERT_NEAR(3.0, pd.XOUT, 1.0E-5);
  pd(PV := 5.0, SP := 15.0);
  ASSERT_NEAR(-15.0 + 3.0, pd.XOUT, 1.0E-5, 'a new set point gives no kick');
END_TEST

TEST the_loop_settles_without_an_offset
  WAIT(T#60s);
  ASSERT_NEAR(120.0, main.temperature, 0.01);
  ASSERT_NEAR(50.0, main.heater.XOUT, 0.01);
  ASSERT(main.peak < 121.0);
END_TEST

TEST the_integral_does_not_wind_up
  main.heater.SP := 230.0;
  WAIT(T#10m);
  ASSERT(main.heater.XOUT = 100.0 AND main.heater.LIMITED);
  main.heater.SP := 215.0;
  WAIT_SCANS(1);
  // The error went from 10 K to -5 K, which takes 2 * 15 percent off at once.
  ASSERT_NEAR(70.0, main.heater.XOUT, 0.1);
  main.heater.SP := 10.0;
  WAIT(T#10m);
  ASSERT_EQUAL(0.0, main.heater.XOUT);
  main.heater.SP := 25.0;
  WAIT_SCANS(1);
  ASSERT(main.heater.XOUT >= 10.0);
END_TEST

TEST manual_mode_hands_over_without_a_bump
  main.heater.AUTO := FALSE;
  main.heater.X0 := 30.0;
  WAIT(T#60s);
  ASSERT_EQUAL(30.0, main.heater.XOUT);
  main.heater.AUTO := TRUE;
  WAIT_SCANS(1);
  // One scan of the integral: 2 * 40 K * 0.01 s / 5 s.
  ASSERT_NEAR(30.16, main.heater.XOUT, 0.01);
  WAIT(T#60s);
  ASSERT_NEAR(120.0, main.temperature, 0.01);
END_TEST

TEST narrowed_limits_leave_no_windup
  WAIT(T#60s);
  main.heater.XMAX := 20.0;
  WAIT(T#10m);
  ASSERT_NEAR(60.0, main.temperature, 0.01);
  main.heater.SP := 59.0;
  WAIT_SCANS(1);
  ASSERT(main.heater.XOUT < 20.0, 'the output leaves its limit once the error changes sign');
END_TEST

TEST a_bad_measurement_holds_the_output
  VAR c : PID; zero : REAL; END_VAR
  c(AUTO := TRUE, PV := 1.0, KP := 1.0, TR := 1.0, CYCLE := T#1s);
  c(PV := zero / zero);
  ASSERT(c.XOUT = 2.0 AND NOT c.ENO);
  c(PV := 1.0);
  ASSERT(c.XOUT = 3.0 AND c.ENO);
END_TEST
