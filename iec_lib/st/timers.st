// Timers: IEC 61131-3, table 46. PT is read in every call, and one below zero counts as zero.
// A task that was preempted can find `since` later than its own time, if a more urgent one has started the timer.

FUNCTION_BLOCK TON {variants TIME LTIME }
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR started : BOOL; since : __INSTANT; END_VAR
  IF NOT IN THEN
    Q := FALSE;
    ET := T#0s;
  ELSIF NOT Q THEN
    IF NOT started THEN
      since := __NOW();
    END_IF;
    ET := MIN(MAX(__NOW() - since, T#0s), MAX(PT, T#0s));
    Q := ET >= PT;
  END_IF;
  started := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TOF {variants TIME LTIME }
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR was_on : BOOL; since : __INSTANT; END_VAR
  IF IN THEN
    Q := TRUE;
    ET := T#0s;
  ELSIF Q THEN
    IF was_on THEN
      since := __NOW();
    END_IF;
    ET := MIN(MAX(__NOW() - since, T#0s), MAX(PT, T#0s));
    Q := ET < PT;
  END_IF;
  was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TP {variants TIME LTIME }
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR was_on : BOOL; since : __INSTANT; END_VAR
  IF IN AND NOT was_on AND NOT Q THEN
    Q := TRUE;
    since := __NOW();
  END_IF;
  IF Q THEN
    ET := MIN(MAX(__NOW() - since, T#0s), MAX(PT, T#0s));
    Q := ET < PT;
  END_IF;
  IF NOT Q AND NOT IN THEN
    ET := T#0s;
  END_IF;
  was_on := IN;
END_FUNCTION_BLOCK

// A clock that a rising edge of IN sets to PDT, and that runs on from there.
FUNCTION_BLOCK RTC
VAR_INPUT IN : BOOL; PDT : DT; END_VAR
VAR_OUTPUT Q : BOOL; CDT : DT; END_VAR
VAR is_set : BOOL; at_time_zero : DT; END_VAR
  IF IN AND NOT Q THEN
    at_time_zero := PDT - __NOW();
    is_set := TRUE;
  END_IF;
  IF is_set THEN
    CDT := at_time_zero + __NOW();
  END_IF;
  Q := IN;
END_FUNCTION_BLOCK
