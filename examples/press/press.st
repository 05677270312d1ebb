// A hydraulic press: it closes on a plate, holds the pressure for a set time, and opens again.

TYPE
  Trouble : (none, no_slow_down_closing, no_pressure, no_slow_down_opening);
END_TYPE

VAR_GLOBAL
  at_top AT %IX0.0 : BOOL;        // G
  at_slow_down AT %IX0.1 : BOOL;  // S
  plate_loaded AT %IX0.2 : BOOL;  // Z
  line_fault AT %IX0.3 : BOOL;    // A
  pressure AT %IW2 : INT;         // in tenths of a bar

  lower AT %QX0.0 : BOOL;         // Y1
  raise AT %QX0.1 : BOOL;         // Y2
  throttle AT %QX0.2 : BOOL;      // Y3
  relieve AT %QX0.3 : BOOL;       // Y4
  alarm AT %QX0.7 : BOOL;         // stays on until the next plate is pressed
END_VAR

PROGRAM Press
  VAR
    set_pressure : INT := 2000;
    lowest_share : INT(1..100) := 90;     // per cent of the set pressure
    pressing_time : TIME := T#2s;         // T1
    relief_time : TIME := T#300ms;        // T2
    longest_compression : TIME := T#2s;   // T3
    pressed : BOOL;
    trouble : Trouble;
    plates : UDINT;
  END_VAR

  TRANSITION reached := pressure >= set_pressure; END_TRANSITION                      // P
  TRANSITION sagged := pressure * 100 < set_pressure * lowest_share; END_TRANSITION   // Pd

  INITIAL_STEP open: END_STEP
  TRANSITION FROM open TO fast_closing := at_top AND plate_loaded AND NOT line_fault; END_TRANSITION

  STEP fast_closing: lower(N); alarm(R); END_STEP
  TRANSITION (PRIORITY := 1) FROM fast_closing TO compressing := at_slow_down; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM fast_closing TO sensor_failed_closing := reached; END_TRANSITION

  STEP compressing: lower(N); throttle(N); END_STEP
  TRANSITION (PRIORITY := 1) FROM compressing TO pump_failed := compressing.T >= longest_compression; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM compressing TO pressing := reached; END_TRANSITION

  // SD keeps timing after the step is left, so the pressing time runs across these three steps.
  STEP pressing: pressed(SD, pressing_time); END_STEP
  TRANSITION (PRIORITY := 1) FROM pressing TO relieving := pressed; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM pressing TO restoring := sagged; END_TRANSITION

  STEP restoring: lower(N); throttle(N); END_STEP
  TRANSITION (PRIORITY := 1) FROM restoring TO relieving := pressed; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM restoring TO pressing_on := reached; END_TRANSITION

  STEP pressing_on: END_STEP
  TRANSITION (PRIORITY := 1) FROM pressing_on TO relieving := pressed; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM pressing_on TO restoring := sagged; END_TRANSITION

  STEP relieving: relieve(N); pressed(R); END_STEP
  TRANSITION FROM relieving TO slow_opening := relieving.T >= relief_time; END_TRANSITION

  STEP slow_opening: raise(N); throttle(N); END_STEP
  TRANSITION (PRIORITY := 1) FROM slow_opening TO fast_opening := at_slow_down; END_TRANSITION
  TRANSITION (PRIORITY := 2) FROM slow_opening TO sensor_failed_opening := at_top; END_TRANSITION

  STEP fast_opening: raise(N); count_plate(P0); END_STEP
  TRANSITION FROM fast_opening TO open := at_top; END_TRANSITION

  STEP sensor_failed_closing: alarm(S); note_trouble(P); END_STEP
  TRANSITION FROM sensor_failed_closing TO relieving := alarm; END_TRANSITION

  STEP pump_failed: alarm(S); note_trouble(P); END_STEP
  TRANSITION FROM pump_failed TO relieving := alarm; END_TRANSITION

  STEP sensor_failed_opening: alarm(S); note_trouble(P); END_STEP
  TRANSITION FROM sensor_failed_opening TO open := alarm; END_TRANSITION

  ACTION count_plate:
    IF NOT alarm THEN
      plates := plates + 1;
    END_IF;
  END_ACTION

  ACTION note_trouble:
    IF sensor_failed_closing.X THEN
      trouble := no_slow_down_closing;
    ELSIF pump_failed.X THEN
      trouble := no_pressure;
    ELSE
      trouble := no_slow_down_opening;
    END_IF;
  END_ACTION
END_PROGRAM

CONFIGURATION line
  RESOURCE cpu ON PLC
    TASK cycle(INTERVAL := T#10ms, PRIORITY := 1);
    PROGRAM main WITH cycle : Press;
  END_RESOURCE
END_CONFIGURATION
