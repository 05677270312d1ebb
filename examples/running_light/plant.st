// An operator at the panel: turns on switches 7 to 4 one by one, then chooses automatic mode, watches the light pass
// the last lamp five times, and starts over.
PROGRAM operator
  VAR
    switches AT %IB0 : BYTE;
    last_lamp AT %QX0.7 : BOOL;
    automatic : BOOL;
    pause : TON;
    rounds : CTU;
  END_VAR

  pause(IN := NOT automatic AND NOT pause.Q, PT := T#300ms);
  IF pause.Q AND switches = 2#1111_0000 THEN
    switches := 2#0000_0001;
    automatic := TRUE;
  ELSIF pause.Q THEN
    switches := SHR(switches, 1) OR 2#1000_0000;
  END_IF;

  rounds(CU := last_lamp, R := NOT automatic, PV := 5);
  IF rounds.Q THEN
    switches := 0;
    automatic := FALSE;
  END_IF;
END_PROGRAM
