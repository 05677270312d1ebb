// One character stands for one call, and the calls are 10 ms apart.
FUNCTION_BLOCK Chart
VAR_INPUT command : CHAR; END_VAR
VAR_OUTPUT q : ARRAY[1..11] OF BOOL; END_VAR
VAR span : TIME := T#30ms; END_VAR
  INITIAL_STEP idle: END_STEP
  TRANSITION FROM idle TO work := command = 'w'; END_TRANSITION
  STEP work:
    q[1](); q[2](N); q[3](S); q[4](L, T#30ms); q[5](D, span); q[6](P); q[7](P1); q[8](P0);
    q[9](SD, T#30ms); q[10](DS, T#30ms); q[11](SL, span);
  END_STEP
  TRANSITION FROM work TO idle := command <> 'w'; END_TRANSITION

  INITIAL_STEP armed: END_STEP
  TRANSITION FROM armed TO clear := command = 'r'; END_TRANSITION
  STEP clear: q[3](R); q[9](R); q[10](R); q[11](R); END_STEP
  TRANSITION FROM clear TO armed := command <> 'r'; END_TRANSITION
END_FUNCTION_BLOCK

PROGRAM main
VAR
  commands : STRING;
  chart : Chart;
  plain, n, s, l, d, p, p1, p0, sd, ds, sl : STRING;
END_VAR
  chart(commands[LEN(n) + 1]);
  plain := Drawn(plain, chart.q[1]);
  n := Drawn(n, chart.q[2]);
  s := Drawn(s, chart.q[3]);
  l := Drawn(l, chart.q[4]);
  d := Drawn(d, chart.q[5]);
  p := Drawn(p, chart.q[6]);
  p1 := Drawn(p1, chart.q[7]);
  p0 := Drawn(p0, chart.q[8]);
  sd := Drawn(sd, chart.q[9]);
  ds := Drawn(ds, chart.q[10]);
  sl := Drawn(sl, chart.q[11]);
END_PROGRAM

FUNCTION Drawn : STRING
VAR_INPUT line : STRING; is_on : BOOL; END_VAR
  Drawn := CONCAT(line, SEL(is_on, '.', '#'));
END_FUNCTION

TEST a_step_that_outlasts_the_duration
  main.commands := '.wwwww...r..';
  WAIT_SCANS(12);
  ASSERT_EQUAL('.#####......', main.plain);
  ASSERT_EQUAL('.#####......', main.n);
  ASSERT_EQUAL('.########...', main.s);
  ASSERT_EQUAL('.###........', main.l);
  ASSERT_EQUAL('....##......', main.d);
  ASSERT_EQUAL('.#..........', main.p);
  ASSERT_EQUAL('.#..........', main.p1);
  ASSERT_EQUAL('......#.....', main.p0);
  ASSERT_EQUAL('....#####...', main.sd);
  ASSERT_EQUAL('....#####...', main.ds);
  ASSERT_EQUAL('.###........', main.sl);
END_TEST

TEST a_step_that_ends_before_the_duration
  main.commands := '.ww....r..';
  WAIT_SCANS(10);
  ASSERT_EQUAL('.######...', main.s);
  ASSERT_EQUAL('.##.......', main.l);
  ASSERT_EQUAL('..........', main.d);
  ASSERT_EQUAL('...#......', main.p0);
  ASSERT_EQUAL('....###...', main.sd);
  ASSERT_EQUAL('..........', main.ds);
  ASSERT_EQUAL('.###......', main.sl);
END_TEST

TEST a_reset_before_the_duration
  main.commands := 'wr.....';
  WAIT_SCANS(7);
  ASSERT_EQUAL('#......', main.s);
  ASSERT_EQUAL('.......', main.sd);
  ASSERT_EQUAL('#......', main.sl);
END_TEST

TEST a_second_activation_restarts_only_what_is_not_stored
  main.commands := 'ww.wwww.rwwww';
  WAIT_SCANS(13);
  ASSERT_EQUAL('##.###...###.', main.l);
  ASSERT_EQUAL('......#.....#', main.d);
  ASSERT_EQUAL('#..#.....#...', main.p);
  ASSERT_EQUAL('...#####....#', main.sd);
  ASSERT_EQUAL('......##....#', main.ds);
  ASSERT_EQUAL('###......###.', main.sl);
END_TEST
