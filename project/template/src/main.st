// A motor with a start and a stop button. A horn warns for a second before the motor starts.
// Without a CONFIGURATION, the program runs every 10 ms.
PROGRAM main
  VAR
    start_button AT %IX0.0 : BOOL;
    stop_button AT %IX0.1 : BOOL;
    horn AT %QX0.0 : BOOL;
    motor AT %QX0.1 : BOOL;
    switched_on : BOOL;
    warning : TON;
  END_VAR

  switched_on := (start_button OR switched_on) AND NOT stop_button;
  warning(IN := switched_on, PT := T#1s);
  horn := switched_on AND NOT warning.Q;
  motor := warning.Q;
END_PROGRAM
