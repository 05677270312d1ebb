// The valves Y1 to Y4 as bits 0 to 3.
FUNCTION valves : BYTE
  valves := %QB0 AND 2#1111;
END_FUNCTION

TEST presses_a_plate_and_makes_up_for_the_leak WITH PLANT
  WAIT_SCANS(1);
  ASSERT(main.open.X);
  ASSERT_EQUAL(2#0000, valves());
  WAIT_UNTIL(main.fast_closing.X, T#1s);
  ASSERT_EQUAL(2#0001, valves());
  WAIT_UNTIL(main.compressing.X, T#1s);
  ASSERT_EQUAL(2#0101, valves());
  WAIT_UNTIL(main.pressing.X, T#2s);
  ASSERT_EQUAL(2#0000, valves());
  ASSERT(pressure >= 2000);
  WAIT_UNTIL(main.restoring.X, T#1s);
  ASSERT_EQUAL(2#0101, valves());
  ASSERT(pressure < 1800);
  WAIT_UNTIL(main.pressing_on.X, T#1s);
  ASSERT_EQUAL(2#0000, valves());
  WAIT_UNTIL(main.restoring.X, T#1s, 'it sags a second time');
  WAIT_UNTIL(main.relieving.X, T#2s);
  ASSERT_EQUAL(2#1000, valves());
  WAIT_UNTIL(main.slow_opening.X, T#1s);
  ASSERT_EQUAL(T#300ms, main.relieving.T);
  ASSERT_EQUAL(2#0110, valves());
  WAIT_UNTIL(main.fast_opening.X, T#1s);
  ASSERT_EQUAL(2#0010, valves());
  WAIT_UNTIL(main.open.X, T#1s);
  ASSERT_EQUAL(1, main.plates);
  ASSERT(NOT alarm);
END_TEST

TEST the_pressing_time_runs_across_its_three_steps WITH PLANT
  VAR plate : INT; END_VAR
  FOR plate := 1 TO 2 DO
    WAIT_UNTIL(main.pressing.X, T#6s);
    // The time is over in the scan two seconds on, and the transition sees it in the next.
    WAIT(T#2s);
    ASSERT(main.pressed AND NOT main.relieving.X);
    WAIT_SCANS(1);
    ASSERT(main.relieving.X);
  END_FOR;
END_TEST

TEST a_line_fault_keeps_the_press_open
  at_top := TRUE;
  plate_loaded := TRUE;
  line_fault := TRUE;
  WAIT(T#1s);
  ASSERT(main.open.X);
  line_fault := FALSE;
  WAIT_SCANS(1);
  ASSERT(main.fast_closing.X);
END_TEST

TEST a_broken_sensor_is_noticed_while_closing WITH PLANT
  plant.sensor_broken := TRUE;
  WAIT_UNTIL(main.sensor_failed_closing.X, T#3s);
  ASSERT(alarm);
  ASSERT_EQUAL(2#0000, valves());
  ASSERT_EQUAL(no_slow_down_closing, main.trouble);
  WAIT_SCANS(1);
  ASSERT(main.relieving.X);
END_TEST

TEST a_broken_pump_is_noticed_and_the_plate_not_counted WITH PLANT
  plant.pump_broken := TRUE;
  WAIT_UNTIL(main.pump_failed.X, T#4s);
  ASSERT_EQUAL(T#2s, main.compressing.T);
  ASSERT_EQUAL(no_pressure, main.trouble);
  WAIT_UNTIL(main.open.X, T#3s);
  ASSERT(alarm);
  ASSERT_EQUAL(0, main.plates);
  WAIT_UNTIL(main.fast_closing.X, T#1s);
  ASSERT(NOT alarm);
END_TEST

TEST a_broken_sensor_is_noticed_while_opening WITH PLANT
  WAIT_UNTIL(main.pressing.X, T#3s);
  plant.sensor_broken := TRUE;
  WAIT_UNTIL(main.sensor_failed_opening.X, T#6s);
  ASSERT(alarm);
  ASSERT_EQUAL(no_slow_down_opening, main.trouble);
  WAIT_SCANS(1);
  ASSERT(main.open.X);
END_TEST
