// Words that are reserved only in their own place, and names that the library has too.
TYPE Task : STRUCT on, from, to, at, by, step : INT; time : TIME; date : DATE; END_STRUCT; END_TYPE

FUNCTION_BLOCK Action
VAR_INPUT R, S, LD, N, ON : BOOL; END_VAR
VAR_OUTPUT ST, P : BOOL; END_VAR
  ST := S AND NOT R;
  P := LD OR N OR ON;
END_FUNCTION_BLOCK

FUNCTION Transition : INT
VAR_INPUT from, to, by : INT; END_VAR
VAR step : INT; END_VAR
  FOR step := from TO to BY by DO
    Transition := Transition + step;
  END_FOR;
END_FUNCTION

PROGRAM main
VAR
  step, s, r, ld, jmp, cal, ret, add, t, d, l, sd, test, resource, with, priority, interval, single : INT;
  max, len, limit, left : INT;
  ton : TON;
  action : Action;
  task : Task;
  int : INT; real : REAL; time : TIME; dt : TIME; word : WORD; string : STRING; tod : TOD;
  _hidden, a_1 : INT;
END_VAR
  step := 1;
  s := step + 1;
  ld := s * 2;
  add := ADD(ld, s);
  max := MAX(add, 3);
  len := LEN('four');
  limit := LIMIT(0, max, len);
  ton(IN := TRUE, PT := T#0s);
  action(S := TRUE, R := FALSE, ON := ton.Q);
  task.on := Transition(from := 1, to := 5, by := 2);
  task.time := T#1s;
  int := INT#5;
  real := INT_TO_REAL(int);
  dt := task.time + TIME#1s;
  CASE step OF
    1: r := 1;
       step := 2;
    2: r := 2;
  END_CASE;
  _Hidden := A_1 + 1;
END_PROGRAM

FUNCTION_BLOCK StartsLikeIl
VAR_OUTPUT r : TON; s : ARRAY[0..1] OF INT; ld : INT; END_VAR
  r(IN := TRUE);
  s[0] := 1;
  ld := 2;
END_FUNCTION_BLOCK

TEST awkward_names
  WAIT_SCANS(1);
  ASSERT(main.add = 6 AND main.max = 6 AND main.limit = 4 AND main.r = 1 AND main.step = 2);
  ASSERT(main.action.ST AND main.action.P);
  ASSERT(main.task.on = 9 AND main.real = 5.0 AND main.dt = T#2s AND MAIN._hidden = 1);
END_TEST

TEST a_body_that_starts_with_an_il_word_is_still_st
  VAR f : StartsLikeIl; END_VAR
  f();
  ASSERT(f.r.Q AND f.s[0] = 1 AND f.ld = 2);
END_TEST
