// Plays the machine for `takt run --simulate`: it reads the outputs and drives the inputs.
// Here an operator starts the motor whenever it has stood for a second, and stops it after two.
PROGRAM plant
  VAR
    start_button AT %IX0.0 : BOOL;
    stop_button AT %IX0.1 : BOOL;
    horn AT %QX0.0 : BOOL;
    motor AT %QX0.1 : BOOL;
    standing, running : TON;
  END_VAR

  standing(IN := NOT horn AND NOT motor, PT := T#1s, Q => start_button);
  running(IN := motor, PT := T#2s, Q => stop_button);
END_PROGRAM
