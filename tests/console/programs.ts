/** `count` is the number of the scan, and `saw` that modulo 100. */
export const counter = `
PROGRAM main
  VAR
    count : DINT;
    saw : INT;
    high : BOOL;
    level : INT := 7;
    big : ULINT := 18446744073709551615;
  END_VAR
  count := count + 1;
  saw := DINT_TO_INT(count MOD 100);
  high := saw >= 50;
END_PROGRAM
`;
