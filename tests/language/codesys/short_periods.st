PROGRAM Rising
VAR control : PID; level : REAL; END_VAR
  level := level + 0.0015;
  control(AUTO := TRUE, PV := level, SP := level, KP := 1.0, TD := 1.0);
END_PROGRAM

CONFIGURATION plant
  RESOURCE cpu ON plc
    TASK fast(INTERVAL := LTIME#1500us, PRIORITY := 1);
    PROGRAM main WITH fast : Rising;
  END_RESOURCE
END_CONFIGURATION

TEST the_slope_is_right_between_whole_milliseconds
  WAIT_SCANS(6);
  ASSERT(ABS(main.control.XOUT - 1.0) < 0.001);
END_TEST
