PROGRAM Waiting
VAR limited, delayed : BOOL; END_VAR
  INITIAL_STEP idle: limited(L, T#2d); delayed(D, T#2d); END_STEP
END_PROGRAM

CONFIGURATION plant
  RESOURCE cpu ON plc
    TASK slow(INTERVAL := T#10d, PRIORITY := 1);
    PROGRAM main WITH slow : Waiting;
  END_RESOURCE
END_CONFIGURATION

TEST qualifiers_do_not_start_anew_when_time_wraps
  WAIT_SCANS(6);
  ASSERT(main.delayed AND NOT main.limited);
  ASSERT_EQUAL(T#49d17h2m47s295ms, main.idle.T);
END_TEST
