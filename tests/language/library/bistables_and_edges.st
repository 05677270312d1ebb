TEST bistables
  VAR set_wins : SR; reset_wins : RS; END_VAR
  set_wins(); reset_wins();
  ASSERT(NOT set_wins.Q1 AND NOT reset_wins.Q1);
  set_wins(S1 := TRUE, R := TRUE); reset_wins(S := TRUE, R1 := TRUE);
  ASSERT(set_wins.Q1 AND NOT reset_wins.Q1);
  set_wins(TRUE, FALSE); reset_wins(TRUE, FALSE);
  set_wins(FALSE, FALSE); reset_wins(FALSE, FALSE);
  ASSERT(set_wins.Q1 AND reset_wins.Q1);
  set_wins(FALSE, TRUE); reset_wins(FALSE, TRUE);
  ASSERT(NOT set_wins.Q1 AND NOT reset_wins.Q1);
END_TEST

TEST an_edge_lasts_one_call
  VAR rising : R_TRIG; falling : F_TRIG; in : STRING := '.##..#.'; ups, downs : STRING; i : INT; END_VAR
  FOR i := 1 TO LEN(in) DO
    rising(CLK := in[i] = '#');
    falling(CLK := in[i] = '#');
    ups := CONCAT(ups, SEL(rising.Q, '.', '#'));
    downs := CONCAT(downs, SEL(falling.Q, '.', '#'));
  END_FOR;
  ASSERT_EQUAL('.#...#.', ups);
  ASSERT_EQUAL('...#..#', downs);
END_TEST

TEST a_first_call_with_true_is_a_rising_edge
  VAR rising : R_TRIG; falling : F_TRIG; END_VAR
  rising(TRUE); falling(TRUE);
  ASSERT(rising.Q AND NOT falling.Q);
END_TEST
