FUNCTION_BLOCK Valve
VAR_INPUT open : BOOL; END_VAR
VAR
  coil AT %Q* : BOOL;
  position AT %I* : INT;
  strokes AT %M* : DINT := 1000;
  limit : INT := 50;
  travel : TON := (PT := T#1s);
END_VAR
VAR_OUTPUT is_open : BOOL; END_VAR
  strokes := strokes + BOOL_TO_DINT(open AND NOT coil);
  coil := open;
  is_open := position > limit;
END_FUNCTION_BLOCK

PROGRAM Tank
VAR inlet, outlet : Valve; fill AT %I* : BOOL; END_VAR
VAR_ACCESS threshold : inlet.limit : INT READ_ONLY; END_VAR
  inlet(open := fill);
  outlet(open := NOT fill);
END_PROGRAM

CONFIGURATION plant
  VAR_GLOBAL setpoint : INT := 7; END_VAR
  RESOURCE cpu ON PLC
    TASK cycle(INTERVAL := T#10ms, PRIORITY := 0);
    PROGRAM main WITH cycle : Tank;
  END_RESOURCE
  VAR_ACCESS
    wanted : setpoint : INT READ_WRITE;
    inlet_open : cpu.main.inlet.is_open : BOOL READ_ONLY;
    raw : cpu.%IW2 : INT;
  END_VAR
  VAR_CONFIG
    cpu.main.fill AT %IX0.3 : BOOL;
    cpu.main.inlet.coil AT %QX0.1 : BOOL;
    cpu.main.inlet.position AT %IW2 : INT;
    cpu.main.inlet.strokes AT %MD0 : DINT;
    cpu.main.outlet.coil AT %QX0.6 : BOOL := TRUE;
    cpu.main.outlet.position AT %IW4 : INT;
    main.outlet.strokes AT %MD4 : DINT := 5;
    cpu.main.outlet.limit : INT := 80;
    cpu.main.outlet.travel : TON := (PT := T#2.5s);
  END_VAR
END_CONFIGURATION

TEST each_instance_has_its_own_initial_values
  ASSERT(main.inlet.limit = 50 AND main.outlet.limit = 80);
  ASSERT(main.inlet.travel.PT = T#1s AND main.outlet.travel.PT = T#2.5s);
  ASSERT(%MD0 = 1000 AND %MD4 = 5 AND %QB0 = 2#0100_0000);
END_TEST

TEST each_instance_has_its_own_addresses
  %IX0.3 := TRUE;
  %IW2 := 60;
  %IW4 := 70;
  WAIT_SCANS(2);
  ASSERT_EQUAL(2#0000_0010, %QB0);
  ASSERT(main.inlet.is_open AND NOT main.outlet.is_open);
  ASSERT(main.outlet.position = 70 AND %MD0 = 1001 AND %MD4 = 5);
END_TEST
