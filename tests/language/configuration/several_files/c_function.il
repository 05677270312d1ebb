NAMESPACE Parts
FUNCTION Heavier : INT
VAR_INPUT weight : INT; END_VAR
  LD  weight
  ADD increment
  ST  Heavier
END_FUNCTION
END_NAMESPACE
