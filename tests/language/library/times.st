FUNCTION_BLOCK Shift
VAR_INPUT clock : TOD; stamp : DT; span : TIME; END_VAR
VAR_OUTPUT later, earlier : TOD; after, before : DT; END_VAR
  later := clock + span;
  earlier := clock - span;
  after := stamp + span;
  before := stamp - span;
END_FUNCTION_BLOCK

FUNCTION IsSum : BOOL
VAR_INPUT a, b, sum : TIME; END_VAR
  IsSum := a + b = sum AND sum - b = a;
END_FUNCTION

TEST two_durations_equal_their_sum
  ASSERT(IsSum(T#600ms, T#700ms, T#1.3s) AND IsSum(T#0.1s, T#0.2s, T#0.3s) AND IsSum(T#1s, T#-1.5s, T#-500ms));
  ASSERT(T#600ms + T#400ms = T#1s AND T#49d + T#1d > T#49d);
END_TEST

TEST scaling
  VAR t : TIME := T#10s; n : INT := -4; x : REAL := 0.25; END_VAR
  ASSERT(t * n = T#-40s AND n * t = T#-40s AND t / n = T#-2.5s AND -t = T#-10s AND ABS(-t) = t);
  ASSERT(t * x = T#2.5s AND t / x = T#40s AND t * 0.1 = T#1s);
  ASSERT(t / 3 = LT#3s333ms333us333ns AND t / 1.5 = LT#6s666ms666us667ns);
  ASSERT(MUL_TIME(t, 2) = T#20s AND MULTIME(t, x) = T#2.5s AND MUL_LTIME(t, n) = LT#-40s AND MUL(t, 2, 3) = T#1m);
  ASSERT(DIV_TIME(t, 2) = T#5s AND DIVTIME(t, x) = T#40s AND DIV_LTIME(t, n) = LT#-2.5s);
END_TEST

TEST a_clock_wraps_at_midnight_and_a_date_moves_on
  VAR f : Shift; END_VAR
  f(TOD#23:30:00, DT#2024-02-28-23:30:00, T#1d1h);
  ASSERT(f.later = TOD#00:30:00 AND f.earlier = TOD#22:30:00);
  ASSERT(f.after = DT#2024-03-01-00:30:00 AND f.before = DT#2024-02-27-22:30:00);
  f(TOD#00:00:00, DT#1970-01-01-00:00:00, T#1ms);
  ASSERT(f.earlier = TOD#23:59:59.999 AND f.before = DT#1969-12-31-23:59:59.999);
END_TEST

TEST functions_by_name
  VAR t : TIME := T#1h; clock : TOD := TOD#12:00:00; day : DATE := D#2100-03-01; END_VAR
  VAR stamp : DT := DT#2000-01-01-00:00:00; END_VAR
  ASSERT(ADD_TIME(t, t) = T#2h AND ADD_LTIME(t, t) = LT#2h AND ADD(t, t, t) = T#3h);
  ASSERT(SUB_TIME(t, T#2h) = T#-1h AND SUB_LTIME(t, t) = LT#0s);
  ASSERT(ADD_TOD_TIME(clock, t) = TOD#13:00:00 AND ADD_LTOD_LTIME(clock, t) = LTOD#13:00:00);
  ASSERT(SUB_TOD_TIME(clock, t) = TOD#11:00:00 AND SUB_LTOD_LTIME(clock, t) = LTOD#11:00:00);
  ASSERT(SUB_TOD_TOD(clock, TOD#13:00:00) = T#-1h AND SUB_LTOD_LTOD(clock, LTOD#11:00:00) = LT#1h);
  ASSERT(SUB_DATE_DATE(day, D#2100-02-28) = T#1d AND SUB_LDATE_LDATE(LD#2000-03-01, LD#2000-02-28) = LT#2d);
  ASSERT(ADD_DT_TIME(stamp, t) = DT#2000-01-01-01:00:00 AND ADD_LDT_LTIME(stamp, t) = LDT#2000-01-01-01:00:00);
  ASSERT(SUB_DT_TIME(stamp, t) = DT#1999-12-31-23:00:00 AND SUB_LDT_LTIME(stamp, t) = LDT#1999-12-31-23:00:00);
  ASSERT(SUB_DT_DT(stamp, DT#1999-01-01-00:00:00) = T#365d AND SUB_LDT_LDT(stamp, stamp) = LT#0s);
END_TEST

TEST conversions
  VAR t : TIME := T#1s500ms750us; stamp : DT := DT#1969-12-31-18:00:00; n : DINT := -1500; END_VAR
  ASSERT(TIME_TO_DINT(t) = 1500 AND TIME_TO_DINT(-t) = -1500 AND TIME_TO_REAL(t) = 1500.75);
  ASSERT(DINT_TO_TIME(n) = T#-1.5s AND REAL_TO_TIME(0.5) = T#500us AND UDINT_TO_TIME(4294967295) = T#49d17h2m47s295ms);
  ASSERT(LTIME_TO_LINT(TIME_TO_LTIME(t)) = 1500750000 AND LINT_TO_LTIME(5) = LT#5ns AND LTIME_TO_TIME(LT#2ms) = T#2ms);
  ASSERT(DT_TO_DATE(stamp) = D#1969-12-31 AND DT_TO_TOD(stamp) = TOD#18:00:00);
  ASSERT(DATE_AND_TIME_TO_TIME_OF_DAY(stamp) = TOD#18:00:00 AND DATE_AND_TIME_TO_DATE(stamp) = D#1969-12-31);
  ASSERT(LDT_TO_LTOD(stamp) = LTOD#18:00:00 AND LDT_TO_DATE(stamp) = D#1969-12-31 AND DT_TO_LDT(stamp) = stamp);
  ASSERT(DATE_TO_DT(D#2000-01-01) = DT#2000-01-01-00:00:00 AND UDINT_TO_DT(86401) = DT#1970-01-02-00:00:01);
  ASSERT(TIME_TO_TOD(T#25h) = TOD#01:00:00 AND TOD_TO_TIME(TOD#01:00:00) = T#1h);
END_TEST

TEST joining
  VAR year : UINT := 2024; month : USINT := 2; day : INT := 29; END_VAR
  ASSERT_EQUAL(D#2024-02-29, CONCAT_DATE(year, month, day));
  ASSERT(CONCAT_DATE(1677, 9, 22) = D#1677-09-22 AND CONCAT_DATE(2262, 4, 11) = D#2262-04-11);
  ASSERT(CONCAT_TOD(23, 59, 59, 999) = TOD#23:59:59.999 AND CONCAT_LTOD(1, 2, 3, 4) = LTOD#01:02:03.004);
  ASSERT_EQUAL(DT#2024-02-29-01:02:03.004, CONCAT_DT(year, month, day, 1, 2, 3, 4));
  ASSERT_EQUAL(LDT#1969-12-31-01:02:03, CONCAT_LDT(1969, 12, 31, 1, 2, 3, 0));
  ASSERT_EQUAL(DT#2010-03-12-12:30:00, CONCAT_DATE_TOD(D#2010-03-12, TOD#12:30:00));
  ASSERT_EQUAL(LDT#2010-03-12-12:30:00.000001, CONCAT_DATE_LTOD(D#2010-03-12, LTOD#12:30:00.000001));
END_TEST

TEST impossible_dates_clear_eno
  VAR ok : BOOL; END_VAR
  ASSERT(CONCAT_DATE(2100, 2, 29, ENO => ok) = D#1970-01-01 AND NOT ok);
  ASSERT(CONCAT_DATE(2000, 13, 1, ENO => ok) = D#1970-01-01 AND NOT ok);
  ASSERT(CONCAT_DATE(2262, 4, 12, ENO => ok) = D#1970-01-01 AND NOT ok);
  ASSERT(CONCAT_TOD(24, 0, 0, 0, ENO => ok) = TOD#00:00:00 AND NOT ok);
  ASSERT(CONCAT_DT(2000, 4, 31, 1, 0, 0, 0, ENO => ok) = DT#1970-01-01-00:00:00 AND NOT ok);
END_TEST

TEST splitting
  VAR year : UINT; month, day, hour, minute, second : USINT; milli : INT; END_VAR
  SPLIT_DATE(D#2000-02-29, year, month, day);
  ASSERT(year = 2000 AND month = 2 AND day = 29);
  SPLIT_TOD(IN := TOD#23:58:57.9999, HOUR => hour, MINUTE => minute, SECOND => second, MILLISECOND => milli);
  ASSERT(hour = 23 AND minute = 58 AND second = 57 AND milli = 999);
  SPLIT_LTOD(LTOD#01:02:03.004, hour, minute, second, milli);
  ASSERT(hour = 1 AND minute = 2 AND second = 3 AND milli = 4);
  SPLIT_DT(DT#1969-12-31-23:59:59.5, year, month, day, hour, minute, second, milli);
  ASSERT(year = 1969 AND month = 12 AND day = 31 AND hour = 23 AND minute = 59 AND second = 59 AND milli = 500);
  SPLIT_LDT(LDT#2262-04-11-00:00:01, year, month, day, hour, minute, second, milli);
  ASSERT(year = 2262 AND month = 4 AND day = 11 AND hour = 0 AND second = 1);
  ASSERT(DAY_OF_WEEK(D#2000-01-01) = 6 AND DAY_OF_WEEK(D#1969-12-28) = 0 AND DAY_OF_WEEK(D#1900-01-01) = 1);
END_TEST

TEST every_day_splits_and_joins_again
  VAR n : LINT; year, month, day : INT; END_VAR
  FOR n := -106751 TO 106751 DO
    SPLIT_DATE(LINT_TO_DATE(n * 86400), year, month, day);
    ASSERT_EQUAL(n * 86400, DATE_TO_LINT(CONCAT_DATE(year, month, day)));
  END_FOR;
END_TEST
