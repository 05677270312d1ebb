FUNCTION_BLOCK Valve
VAR_INPUT wanted : INT; END_VAR
VAR position AT %Q* : INT; END_VAR
  position := wanted;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Drain EXTENDS Valve
  SUPER^();
END_FUNCTION_BLOCK

PROGRAM Filling VAR inlet : Valve; END_VAR inlet(wanted := 1); END_PROGRAM
PROGRAM Rinsing VAR inlet : Valve; END_VAR inlet(wanted := 2); END_PROGRAM
PROGRAM Control VAR outlet : Drain; END_VAR Filling(); Rinsing(); outlet(wanted := 3); END_PROGRAM

CONFIGURATION cell
  TASK cycle(INTERVAL := T#10ms);
  PROGRAM main WITH cycle : Control;
  VAR_CONFIG
    Filling.inlet.position AT %QW0 : INT;
    Rinsing.inlet.position AT %QW2 : INT;
    main.outlet.position AT %QW4 : INT;
  END_VAR
END_CONFIGURATION

TEST called_programs_and_heirs_get_their_addresses
  WAIT_SCANS(1);
  ASSERT(%QW0 = 1 AND %QW2 = 2 AND %QW4 = 3);
END_TEST
