// Blocks for process control, with the inputs and outputs that IEC 61131-3 (2003), annex F, gives them.
// Sums are kept in LREAL, so that small steps are not lost beside a large value.

// The time that one call stands for: CYCLE, or if that is not given, the time since the call before.
FUNCTION_BLOCK __PERIOD
VAR_INPUT CYCLE : TIME; END_VAR
VAR_OUTPUT length : __INSTANT; seconds : LREAL; is_first : BOOL; END_VAR
VAR called : BOOL; before : __INSTANT; END_VAR
  is_first := NOT called;
  length := SEL(CYCLE > T#0s, SEL(called, T#0s, MAX(__NOW() - before, T#0s)), CYCLE);
  seconds := LTIME_TO_LREAL(length) / 1.0E6 / 1000.0;
  before := __NOW();
  called := TRUE;
END_FUNCTION_BLOCK

FUNCTION_BLOCK HYSTERESIS
VAR_INPUT XIN1, XIN2, EPS : REAL; END_VAR
VAR_OUTPUT Q : BOOL; END_VAR
  Q := SEL(Q, XIN1 > XIN2 + EPS, NOT (XIN1 < XIN2 - EPS));
END_FUNCTION_BLOCK

FUNCTION_BLOCK INTEGRAL
VAR_INPUT RUN, R1 : BOOL; XIN, X0 : REAL; CYCLE : TIME; END_VAR
VAR_OUTPUT Q : BOOL; XOUT : REAL; END_VAR
VAR period : __PERIOD; sum : LREAL; END_VAR
  period(CYCLE := CYCLE);
  IF R1 THEN
    sum := X0;
  ELSIF RUN THEN
    sum := sum + XIN * period.seconds;
  END_IF;
  XOUT := LREAL_TO_REAL(sum);
  Q := NOT R1;
END_FUNCTION_BLOCK

// The slope of the straight line that fits the last four values best.
FUNCTION_BLOCK DERIVATIVE
VAR_INPUT RUN : BOOL; XIN : REAL; CYCLE : TIME; END_VAR
VAR_OUTPUT XOUT : REAL; END_VAR
VAR period : __PERIOD; past : ARRAY[1..3] OF LREAL; END_VAR
  period(CYCLE := CYCLE);
  IF NOT RUN OR period.is_first THEN
    past := [3(XIN)];
    XOUT := 0.0;
  ELSIF period.seconds > 0.0 THEN
    XOUT := LREAL_TO_REAL((0.3 * (XIN - past[3]) + 0.1 * (past[1] - past[2])) / period.seconds);
    past := [XIN, past[1], past[2]];
  END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK RAMP
VAR_INPUT RUN : BOOL; X0, X1 : REAL; TR, CYCLE : TIME; END_VAR
VAR_OUTPUT BUSY : BOOL; XOUT : REAL; END_VAR
VAR period : __PERIOD; running : BOOL; start : LREAL; elapsed : __INSTANT; END_VAR
  period(CYCLE := CYCLE);
  IF NOT RUN OR period.is_first THEN
    start := X0;
  END_IF;
  elapsed := SEL(RUN AND running, T#0s, MIN(elapsed + period.length, TR));
  BUSY := RUN AND elapsed < TR AND (BUSY OR NOT running);
  running := RUN;
  IF BUSY THEN
    XOUT := LREAL_TO_REAL(start + (X1 - start) * (LTIME_TO_LREAL(elapsed) / 1.0E6) / TIME_TO_LREAL(TR));
  ELSE
    XOUT := SEL(RUN, X0, X1);
  END_IF;
END_FUNCTION_BLOCK

// The output rises with PV, or with REVERSE falls with it. TR and TD are in seconds, and 0 switches that part off.
FUNCTION_BLOCK PID
VAR_INPUT
  AUTO : BOOL;
  PV, SP, X0, KP, TR, TD : REAL;
  CYCLE : TIME;
  XMIN : REAL := -3.4E38;
  XMAX : REAL := 3.4E38;
  REVERSE : BOOL;
END_VAR
VAR_OUTPUT XOUT : REAL; LIMITED : BOOL; END_VAR
VAR period : __PERIOD; slope : DERIVATIVE; was_invalid : BOOL; bias : LREAL; END_VAR
VAR_TEMP gain, proportional, direct, gained, wanted : LREAL; END_VAR
  period(CYCLE := CYCLE);
  // One bad measurement would spoil the integral for good, so the output holds instead.
  ENO := IS_VALID(PV - SP) AND IS_VALID(KP + TR + TD) AND (AUTO OR IS_VALID(X0));
  // The slope is that of PV alone, so that a new set point gives no kick. It starts afresh after a gap.
  slope(RUN := AUTO AND ENO AND NOT was_invalid, XIN := PV, CYCLE := CYCLE);
  was_invalid := NOT ENO;
  IF NOT ENO THEN
    XOUT := SEL(NOT AUTO AND IS_VALID(X0), XOUT, LIMIT(XMIN, X0, XMAX));
    RETURN;
  END_IF;

  gain := SEL(REVERSE, KP, -KP);
  proportional := gain * (REAL_TO_LREAL(PV) - SP);
  direct := proportional + gain * TD * slope.XOUT;
  IF NOT AUTO THEN
    // The integral follows, so that automatic mode takes over from this output.
    wanted := X0;
    bias := LIMIT(XMIN, wanted, XMAX) - direct;
  ELSE
    IF TR > 0.0 THEN
      // Limits that have moved take the integral with them.
      bias := LIMIT(XMIN - MAX(direct, 0.0), bias, XMAX - MIN(direct, 0.0));
      // It integrates up to a limit, and never further beyond one.
      gained := proportional * period.seconds / TR;
      bias := LIMIT(MIN(bias, XMIN - direct), bias + gained, MAX(bias, XMAX - direct));
    END_IF;
    wanted := direct + bias;
  END_IF;
  XOUT := LREAL_TO_REAL(LIMIT(XMIN, wanted, XMAX));
  LIMITED := XOUT <= XMIN OR XOUT >= XMAX;
END_FUNCTION_BLOCK
