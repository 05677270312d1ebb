// case: tasks and instances
PROGRAM Control
VAR_INPUT start : BOOL; END_VAR
VAR_OUTPUT level : INT; END_VAR
END_PROGRAM
CONFIGURATION cell
  VAR_GLOBAL period : TIME; flag : BOOL; END_VAR
  RESOURCE cpu ON PLC
    TASK cyclic(INTERVAL := T#10ms, PRIORITY := 1);
    TASK cyclic(INTERVAL := T#20ms); // E204: already declared
    TASK varying(INTERVAL := period); // E208: must be constant
    TASK spelt(INTERVALL := T#1s); // E308: did you mean 'INTERVAL'?
    TASK computed(SINGLE := NOT flag); // E502: SINGLE names a BOOL
    PROGRAM a WITH cylic : Control; // E201: did you mean 'cyclic'?
    PROGRAM b WITH cyclic : Contorl; // E202: did you mean 'Control'?
    PROGRAM c WITH cyclic : Control(start := flag, level => flag); // E301: INT, but BOOL
    PROGRAM flag WITH cyclic : Control; // E204: already declared
  END_RESOURCE
END_CONFIGURATION
CONFIGURATION second END_CONFIGURATION // E502: one CONFIGURATION

// case: nothing to run
CONFIGURATION cell // E501: runs no program
  TASK cyclic(INTERVAL := T#10ms);
END_CONFIGURATION

// case: addresses left open
FUNCTION_BLOCK Valve
VAR coil AT %Q* : BOOL; END_VAR // E503: 'main.valves[2].coil' has no address
END_FUNCTION_BLOCK
PROGRAM Control
VAR valves : ARRAY[1..2] OF Valve; sensor AT %I* : BOOL; count : INT; END_VAR
END_PROGRAM
CONFIGURATION cell
  PROGRAM main : Control;
  VAR_CONFIG
    main.valves[1].coil AT %QX0.0 : BOOL;
    main.valves[1].coil AT %QX0.1 : BOOL; // E502: twice
    main.sensor AT %QX0.2 : BOOL; // E107: must lie in that area
    main.count AT %MW0 : INT; // E502: does not leave its address open
  END_VAR
END_CONFIGURATION

// case: access paths
PROGRAM Control
VAR count : INT; END_VAR
VAR CONSTANT most : INT := 5; END_VAR
END_PROGRAM
CONFIGURATION cell
  PROGRAM main : Control;
  VAR_ACCESS
    a : main.count : DINT; // E301: INT, not DINT
    b : main.most : INT READ_WRITE; // E502: CONSTANT
    c : main.cuont : INT; // E203: did you mean 'count'?
  END_VAR
END_CONFIGURATION

// case: globals of several resources
PROGRAM Control
  count := 1; // E205: VAR_EXTERNAL
END_PROGRAM
CONFIGURATION cell
  RESOURCE a ON PLC VAR_GLOBAL count : INT; END_VAR END_RESOURCE
  RESOURCE b ON PLC VAR_GLOBAL count : INT; END_VAR END_RESOURCE
END_CONFIGURATION

// case: two tasks may write different parts of a variable, but not the same
TYPE Pair : STRUCT a, b : INT; END_STRUCT; END_TYPE
VAR_GLOBAL pair : Pair; list : ARRAY[1..4] OF INT; flags : WORD; delay : TON; odd AT %MD1 : DINT; END_VAR // E107: a multiple of 4
FUNCTION clear VAR_IN_OUT value : INT; END_VAR value := 0; END_FUNCTION
PROGRAM First
VAR i : INT := 1; END_VAR
  pair.a := pair.b;
  flags.0 := TRUE;
  %QX0.0 := TRUE;
  %QB1 := 1;
  list[i] := 1;
  delay(IN := odd > 0);
END_PROGRAM
PROGRAM Second
  pair.b := pair.a;
  flags.1 := odd > 0;
  %QX0.1 := TRUE;
  %QX1.7 := TRUE; // W912: task 'slow' writes '%QX1.7' here, and task 'fast' in line 10
  clear(list[2]); // W912: 'list[2]'
  delay(); // W912: 'delay'
END_PROGRAM
CONFIGURATION cell
  TASK fast(INTERVAL := T#1ms, PRIORITY := 0);
  TASK slow(INTERVAL := T#1s, PRIORITY := 1);
  PROGRAM a WITH fast : First;
  PROGRAM b WITH slow : Second;
END_CONFIGURATION
