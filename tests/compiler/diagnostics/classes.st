// case: what a class owes its interfaces and its base
INTERFACE IMotor
  METHOD start : BOOL VAR_INPUT speed : INT; END_VAR END_METHOD
  METHOD stop END_METHOD
END_INTERFACE
CLASS Motor IMPLEMENTS IMotor // E212: must implement 'IMotor.stop'
  METHOD start : BOOL VAR_INPUT speed : REAL; END_VAR END_METHOD // E212: 'speed' has another type
  METHOD FINAL brake END_METHOD
  METHOD ABSTRACT tune END_METHOD // E212: so Motor must be too
END_CLASS
CLASS ABSTRACT Servo EXTENDS Motor
  METHOD brake END_METHOD // E212: is FINAL
  METHOD OVERRIDE home END_METHOD // E212: inherits no 'home'
  METHOD tune : INT END_METHOD // E212: their results differ
END_CLASS
VAR_GLOBAL axis : Servo; END_VAR // E212: has no instances of its own

// case: families
CLASS FINAL Last END_CLASS
CLASS One EXTENDS Last END_CLASS // E212: it is FINAL
CLASS Two EXTENDS Three END_CLASS
CLASS Three EXTENDS Two END_CLASS // E212: it would extend itself
CLASS Four IMPLEMENTS Last END_CLASS // E212: it is no INTERFACE
CLASS Five EXTENDS Lost METHOD m inherited := 1; END_METHOD END_CLASS // E202: there is no block or class 'Lost'
CLASS Six VAR x : INT; END_VAR METHOD m SUPER.m(); END_METHOD END_CLASS // E212: extends nothing
CLASS Seven EXTENDS Six VAR x : INT; END_VAR END_CLASS // E204: already declared

// case: access levels
CLASS Safe
  VAR PRIVATE code : INT; END_VAR
  VAR PROTECTED door : BOOL; END_VAR
  METHOD PROTECTED open END_METHOD
  PROPERTY size : INT GET END_GET END_PROPERTY
END_CLASS
CLASS Vault EXTENDS Safe
  METHOD m
    open();
    door := TRUE;
    code := 1; // E211: PRIVATE to Safe
  END_METHOD
END_CLASS
INTERFACE IOther END_INTERFACE
PROGRAM main
VAR s : Safe; other : IOther; END_VAR
  s.open(); // E211: PROTECTED in Safe
  s.door := TRUE; // E211: PROTECTED in Safe
  s.size := 1; // E305: has no SET
  s(); // E307: cannot be called
  other := s; // E301: IOther is needed
END_PROGRAM

// case: what lives only in the body
FUNCTION_BLOCK Pulse
VAR_INPUT clock : BOOL R_EDGE; END_VAR
VAR_TEMP t : INT; END_VAR
VAR_INST wrong : INT; END_VAR // E207: VAR_INST is for methods
METHOD m : BOOL
  t := 1; // E211: only in the body of Pulse
  m := clock; // E211: only in the body of Pulse
END_METHOD
END_FUNCTION_BLOCK

// case: jumps and references
PROGRAM main
VAR i : INT; r : REFERENCE TO INT; d : DINT; END_VAR
  JMP inside; // E309: cannot lead into a loop
  JMP nowhere; // E201: there is no label
  WHILE i < 3 DO
    inside: i := i + 1;
  END_WHILE
  i REF= d; // E305: REF= is for a REFERENCE TO
  r REF= d; // E301: REFERENCE TO INT is needed
END_PROGRAM

// case: an action of the base's chart cannot be replaced
FUNCTION_BLOCK Base
VAR_OUTPUT n : INT; END_VAR
  INITIAL_STEP only: count(N); END_STEP
  ACTION count: n := 1; END_ACTION
END_FUNCTION_BLOCK
FUNCTION_BLOCK Heir EXTENDS Base
  SUPER^();
  ACTION count: n := 2; END_ACTION // W915: does not replace the action 'count' of the chart in 'Base'
END_FUNCTION_BLOCK
