// case: names
PROGRAM main
VAR go : BOOL; END_VAR
  INITIAL_STEP idle: END_STEP
  STEP fill: END_STEP
  TRANSITION FROM idle TO flil := go; END_TRANSITION // E201: did you mean 'fill'?
  TRANSITION FROM (fill, fill) TO idle := go; END_TRANSITION // E403: twice
  TRANSITION (RANK := 1) FROM fill TO idle := go; END_TRANSITION // E403: PRIORITY
END_PROGRAM

// case: actions and conditions
PROGRAM main
VAR go : BOOL; count : INT; END_VAR
  INITIAL_STEP idle:
    go(X); // E404: not a qualifier
    count(N); // E404: a BOOL variable is needed
    wrok(N); // E201: did you mean 'work'?
    go(D, 5); // E301: T#500ms
    go; // E404: and its qualifier
  END_STEP
  TRANSITION FROM idle TO idle := count; END_TRANSITION // E301: BOOL is needed
  ACTION work: idle.X := FALSE; END_ACTION // E305: only the chart
END_PROGRAM

// case: a function has no chart
FUNCTION f : INT // E403: keeps its state
  INITIAL_STEP idle: END_STEP
END_FUNCTION

// case: proper nesting gives no warning
PROGRAM main
VAR go : BOOL; END_VAR
  INITIAL_STEP s0: END_STEP
  STEP a1: END_STEP STEP a2: END_STEP STEP a3: END_STEP STEP a4: END_STEP
  STEP b1: END_STEP STEP b2: END_STEP STEP c1: END_STEP STEP b3: END_STEP
  INITIAL_STEP other: END_STEP
  TRANSITION FROM s0 TO (a1, b1) := go; END_TRANSITION
  TRANSITION FROM a1 TO a2 := go; END_TRANSITION
  TRANSITION FROM a1 TO a3 := go; END_TRANSITION
  TRANSITION FROM a2 TO a4 := go; END_TRANSITION
  TRANSITION FROM a3 TO a4 := go; END_TRANSITION
  TRANSITION FROM a3 TO a1 := go; END_TRANSITION
  TRANSITION FROM b1 TO (b2, c1) := go; END_TRANSITION
  TRANSITION FROM (b2, c1) TO b3 := go; END_TRANSITION
  TRANSITION FROM (a4, b3) TO s0 := go; END_TRANSITION
  TRANSITION FROM other TO other := go; END_TRANSITION
END_PROGRAM

// case: parallel branches that meet like a choice
PROGRAM main
VAR go : BOOL; END_VAR
  INITIAL_STEP s0: END_STEP
  STEP a: END_STEP STEP b: END_STEP STEP joined: END_STEP
  TRANSITION FROM s0 TO (a, b) := go; END_TRANSITION
  TRANSITION FROM a TO joined := go; END_TRANSITION TRANSITION FROM b TO joined := go; END_TRANSITION // W905: 'joined'
END_PROGRAM

// case: what lies behind a dead transition is not reported again
PROGRAM main
VAR go : BOOL; END_VAR
  INITIAL_STEP s0: END_STEP
  STEP a: END_STEP STEP b: END_STEP STEP behind: END_STEP
  STEP island: END_STEP // W904: 'island'
  TRANSITION FROM s0 TO a := go; END_TRANSITION
  TRANSITION FROM a TO b := go; END_TRANSITION
  TRANSITION FROM (a, b) TO behind := go; END_TRANSITION // W906: never all active
  TRANSITION FROM island TO s0 := go; END_TRANSITION
END_PROGRAM
