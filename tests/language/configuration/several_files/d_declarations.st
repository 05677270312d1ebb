NAMESPACE Parts
  TYPE Part : STRUCT weight : INT; END_STRUCT; END_TYPE
END_NAMESPACE

VAR_GLOBAL CONSTANT length : INT := 3; increment : INT := 7; period : TIME := T#25ms; END_VAR
