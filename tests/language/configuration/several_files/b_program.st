PROGRAM Conveyor
VAR belt : Belt; END_VAR
  belt.places[length].weight := Parts.Heavier(belt.places[length].weight);
END_PROGRAM

TYPE Belt : STRUCT places : ARRAY[1..length] OF Parts.Part; END_STRUCT; END_TYPE
