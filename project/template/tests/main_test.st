// `takt test` runs each test on fresh state, in virtual time.

TEST horn_warns_for_a_second_before_the_motor_starts
  main.start_button := TRUE;
  WAIT(T#1s);
  ASSERT(main.horn);
  ASSERT(NOT main.motor);

  WAIT_SCANS(1);
  ASSERT(NOT main.horn);
  ASSERT(main.motor);
END_TEST

TEST stop_wins_over_start
  main.start_button := TRUE;
  WAIT_UNTIL(main.motor, T#2s);

  main.stop_button := TRUE;
  WAIT_SCANS(1);
  ASSERT_EQUAL(FALSE, main.motor, 'the motor stops at once');
END_TEST
