TEST long_dates_keep_what_short_ones_cannot
  VAR year, month, day, hour, minute, second, milli : INT; ok : BOOL; short : DATE; late : DT; END_VAR
  ASSERT_EQUAL(LDT#2020-02-29-01:02:03.004, CONCAT_LDT(2020, 2, 29, 1, 2, 3, 4));
  ASSERT_EQUAL(LDT#2020-01-01-01:00:00.5, CONCAT_DATE_LTOD(D#2020-01-01, LTOD#01:00:00.5));
  SPLIT_LDT(LDT#2200-03-04-05:06:07.089, year, month, day, hour, minute, second, milli);
  ASSERT(year = 2200 AND month = 3 AND day = 4 AND hour = 5 AND milli = 89);
  short := CONCAT_DATE(1960, 1, 1, ENO => ok);
  ASSERT(NOT ok);
  late := CONCAT_DATE_TOD(D#2106-02-07, TOD#12:00:00, ENO => ok);
  ASSERT(NOT ok);
END_TEST
