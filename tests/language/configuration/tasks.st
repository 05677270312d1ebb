PROGRAM Logger
VAR_INPUT letter : CHAR; END_VAR
VAR_EXTERNAL log : STRING; END_VAR
  log := CONCAT(log, letter);
END_PROGRAM

PROGRAM Counter
VAR_OUTPUT runs : DINT; is_third : BOOL; END_VAR
  runs := runs + 1;
  is_third := runs = 3;
END_PROGRAM

CONFIGURATION cell
  VAR_GLOBAL log : STRING; alarm, hold : BOOL; END_VAR
  VAR_GLOBAL CONSTANT base : TIME := T#10ms; END_VAR
  RESOURCE cpu ON PLC
    TASK slow(INTERVAL := 3 * base, PRIORITY := 2);
    TASK fast(INTERVAL := base, PRIORITY := 1);
    TASK hourly(INTERVAL := T#1h, PRIORITY := 3);
    TASK on_alarm(SINGLE := alarm, PRIORITY := 0);
    TASK on_input(SINGLE := %IX0.0, PRIORITY := 0);
    TASK on_output(SINGLE := cyclic.is_third, PRIORITY := 0);
    TASK both(SINGLE := hold, INTERVAL := T#10ms, PRIORITY := 4);
    PROGRAM background : Logger(letter := '.');
    PROGRAM s WITH slow : Logger(letter := 's');
    PROGRAM f WITH fast : Logger(letter := 'f');
    PROGRAM g WITH fast : Logger(letter := 'g');
    PROGRAM a WITH on_alarm : Logger(letter := '!');
    PROGRAM cyclic WITH fast : Counter;
    PROGRAM clock WITH hourly : Counter;
    PROGRAM button WITH on_input : Counter;
    PROGRAM follower WITH on_output : Counter;
    PROGRAM held WITH both : Counter;
  END_RESOURCE
END_CONFIGURATION

TEST tasks_run_by_priority_and_programs_as_written
  WAIT_SCANS(4);
  ASSERT_EQUAL('fgs.fg.fg.fgs.', log);
END_TEST

TEST a_long_interval
  WAIT(T#1h);
  ASSERT(clock.runs = 1 AND cyclic.runs = 360000);
  WAIT_SCANS(1);
  ASSERT_EQUAL(2, clock.runs);
END_TEST

TEST single_runs_once_for_each_rising_edge
  WAIT_SCANS(1);
  alarm := TRUE;
  %IX0.0 := TRUE;
  WAIT_SCANS(2);
  ASSERT_EQUAL('fgs.!fg.fg.', log);
  %IX0.0 := FALSE;
  WAIT_SCANS(1);
  ASSERT_EQUAL(1, button.runs);
  %IX0.0 := TRUE;
  WAIT_SCANS(5);
  ASSERT(button.runs = 2 AND follower.runs = 1);
END_TEST

TEST single_suspends_the_interval
  WAIT_SCANS(3);
  hold := TRUE;
  WAIT_SCANS(5);
  ASSERT_EQUAL(4, held.runs);
  hold := FALSE;
  WAIT_SCANS(2);
  ASSERT_EQUAL(6, held.runs);
END_TEST
