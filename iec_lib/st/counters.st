// Counters: IEC 61131-3, table 45. They stop at their type's limits, which show as a step that wraps around.

FUNCTION_BLOCK CTU {variants INT DINT LINT UDINT ULINT }
VAR_INPUT CU : BOOL R_EDGE; R : BOOL; PV : INT; END_VAR
VAR_OUTPUT Q : BOOL; CV : INT; END_VAR
VAR_TEMP next : INT; END_VAR
  next := CV + 1;
  IF R THEN
    CV := 0;
  ELSIF CU AND next > CV THEN
    CV := next;
  END_IF;
  Q := CV >= PV;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTD {variants INT DINT LINT UDINT ULINT }
VAR_INPUT CD : BOOL R_EDGE; LD : BOOL; PV : INT; END_VAR
VAR_OUTPUT Q : BOOL; CV : INT; END_VAR
VAR_TEMP next : INT; END_VAR
  next := CV - 1;
  IF LD THEN
    CV := PV;
  ELSIF CD AND next < CV THEN
    CV := next;
  END_IF;
  Q := CV <= 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTUD {variants INT DINT LINT UDINT ULINT }
VAR_INPUT CU, CD : BOOL R_EDGE; R, LD : BOOL; PV : INT; END_VAR
VAR_OUTPUT QU, QD : BOOL; CV : INT; END_VAR
VAR_TEMP above, below : INT; END_VAR
  above := CV + 1;
  below := CV - 1;
  IF R THEN
    CV := 0;
  ELSIF LD THEN
    CV := PV;
  ELSIF CU AND NOT CD AND above > CV THEN
    CV := above;
  ELSIF CD AND NOT CU AND below < CV THEN
    CV := below;
  END_IF;
  QU := CV >= PV;
  QD := CV <= 0;
END_FUNCTION_BLOCK
