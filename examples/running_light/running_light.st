// While switch 0 is on, one lit lamp moves on every 50 ms. Otherwise each lamp shows its switch.
PROGRAM running_light
  VAR
    automatic AT %IX0.0 : BOOL;
    switches AT %IB0 : BYTE;
    lamps AT %QB0 : BYTE;
    light : BYTE := 2#0000_0001;
    dwell : TON;
  END_VAR

  dwell(IN := automatic, PT := T#50ms);
  IF dwell.Q THEN
    light := ROL(light, 1);
    // Started again in this same scan, the timer loses no time between two lamps.
    dwell(IN := FALSE);
    dwell(IN := TRUE);
  END_IF;

  IF automatic THEN
    lamps := light;
  ELSE
    lamps := switches;
  END_IF;
END_PROGRAM

CONFIGURATION panel
  RESOURCE cpu ON PLC
    TASK cycle(INTERVAL := T#10ms, PRIORITY := 1);
    PROGRAM main WITH cycle : running_light;
  END_RESOURCE
END_CONFIGURATION
