TEST rtc_is_set_by_a_rising_edge_and_runs_on
  VAR clock : RTC; END_VAR
  WAIT(T#5s);
  clock(IN := TRUE, PDT := DT#2024-12-31-23:59:59);
  ASSERT(clock.Q AND clock.CDT = DT#2024-12-31-23:59:59);
  WAIT(T#2s);
  clock(PDT := DT#2000-01-01-00:00:00);
  ASSERT_EQUAL(DT#2025-01-01-00:00:01, clock.CDT);
  WAIT(T#1s);
  clock(IN := FALSE);
  ASSERT(NOT clock.Q AND clock.CDT = DT#2025-01-01-00:00:02);
  clock(IN := TRUE);
  ASSERT_EQUAL(DT#2000-01-01-00:00:00, clock.CDT);
END_TEST
