// case: likely mistakes
FUNCTION_BLOCK Filter
VAR_OUTPUT out : BOOL; END_VAR
END_FUNCTION_BLOCK
PROGRAM main
VAR
  start AT %IX0.0 : BOOL;
  speed AT %QW0 : INT;
  torque AT %QW1 : INT; // W911: %QW1 shares bytes with %QW0
  low_byte AT %QB0 : BYTE;
  name : STRING[4] := 'Füße'; // W907: 6 bytes, and is cut to 4
  filter : Filter;
  share : REAL;
  i, j : INT;
END_VAR
  filter(out => start); // W903: 'start' is an input
  share := 100.0 * (1 / 3); // W908: gives 0
  share := 6 / 3;
  i := 1 / 3;
  FOR i := 1 TO 3 DO
    FOR j := 1 TO 3 DO
      FOR i := 1 TO 3 DO ; END_FOR; // W909: 'i'
    END_FOR;
    j := 0;
  END_FOR;
END_PROGRAM
