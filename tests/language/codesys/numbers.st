TYPE Mode : (off := -1, idle := 0, busy); END_TYPE
{attribute 'qualified_only'} {attribute 'to_string'}
TYPE Phase : (idle := 16#10, done := Phase.idle + 1) BYTE := done; END_TYPE

TEST a_tie_goes_away_from_zero_and_too_much_wraps
  VAR r : REAL := 2.5; big : LREAL := 65537.0; END_VAR
  ASSERT(REAL_TO_INT(r) = 3 AND REAL_TO_INT(-r) = -3 AND REAL_TO_INT(0.5) = 1);
  ASSERT(LREAL_TO_INT(big) = 1 AND LREAL_TO_UINT(-big) = 65535 AND LREAL_TO_ULINT(-big) = 16#FFFF_FFFF_FFFE_FFFF);
  ASSERT(TRUNC(-r) = -2 AND TRUNC_INT(r) = 2 AND TO_INT('12 mm') = 12);
  ASSERT(TO_INT('INT#12 mm') = 12 AND TO_INT('ORDER#12') = 0 AND TO_REAL('ERROR#3') = 0.0);
END_TEST

TEST all_numbers_mix
  VAR w : WORD := 16#FFFF; i : INT := -2; b : BYTE; d : DWORD := 7; r : REAL; s : INT(0..9); END_VAR
  ASSERT_EQUAL(65533, w + i);
  ASSERT_EQUAL(-14, DWORD_TO_DINT(d * i));
  b := w;
  r := d / 2 + 0.25;
  i := w;
  s := b;
  ASSERT(b = 255 AND r = 3.25 AND i = -1 AND s = 255);
  ASSERT(SHR(INT#-7, 1) = -4 AND SHL(1, 20) = 1048576 AND (i AND 16#F0) = 16#F0 AND -b = -255);
  ASSERT_EQUAL(30, MUX(b, 10, 20, 30));
END_TEST

TEST an_enumeration_is_an_integer
  VAR m : Mode; p : Phase; i : INT; END_VAR
  ASSERT(m = idle AND p = Phase.done AND SIZEOF(m) = 2 AND SIZEOF(p) = 1);
  m := m + 1;
  i := m;
  ASSERT(m = Mode.busy AND i = 1);
  ASSERT(TO_STRING(p) = 'done' AND TO_STRING(m) = '1');
  ASSERT(TO_STRING(SEL(i = 1, p, Phase.idle)) = 'idle' AND TO_STRING(MAX(p, Phase.idle)) = 'done');
END_TEST

TEST times_count_in_32_bits
  VAR t : TIME := T#1s; moment : DT := DT#2024-02-29-12:00:30; END_VAR
  ASSERT_EQUAL(16#FFFF_FFFF - 999, TIME_TO_DWORD(t - T#2s));
  ASSERT(t - T#2s > t AND t * 2.5 = T#2500ms AND t / 3 = T#333ms);
  ASSERT_EQUAL(1709208030, DT_TO_UDINT(moment));
  ASSERT(DT_TO_DATE(moment) = D#2024-02-29 AND DT_TO_TOD(moment) = TOD#12:00:30);
  ASSERT(moment + T#1999ms = DT#2024-02-29-12:00:31 AND moment - DT#2024-02-29-12:00:00 = T#30s);
  ASSERT(DWORD_TO_DATE(86400) = D#1970-01-02 AND TOD_TO_DINT(TOD#23:00:00 + T#2h) = 90000000);
  ASSERT(TIME_TO_LTIME(t) = LTIME#1000000us AND t < LTIME#1s1ns AND TO_STRING(t) = 'T#1s' AND STRING_TO_TIME('T#2m') = T#120s);
END_TEST

TEST a_text_that_32_bits_cannot_hold_gives_zero_and_clears_eno
  VAR ok : BOOL; END_VAR
  ASSERT(STRING_TO_TIME('T#-5s', ENO => ok) = T#0s AND NOT ok);
  ASSERT(STRING_TO_TIME('T#49d17h2m47s296ms', ENO => ok) = T#0s AND NOT ok);
  ASSERT(STRING_TO_TIME('T#49d17h2m47s295ms', ENO => ok) = T#49d17h2m47s295ms AND ok);
  ASSERT(STRING_TO_DATE('D#1969-12-31', ENO => ok) = D#1970-01-01 AND NOT ok);
  ASSERT(STRING_TO_DT('DT#2107-01-01-00:00:00', ENO => ok) = DT#1970-01-01-00:00:00 AND NOT ok);
  ASSERT(STRING_TO_LTIME('T#50d', ENO => ok) = LTIME#50d AND ok);
END_TEST

TEST the_clock_and_the_timers_agree
  VAR delay : TON; END_VAR
  delay(IN := TRUE, PT := T#100ms, Q => , ET => );
  WAIT(T#99ms);
  delay();
  ASSERT(TIME() = T#99ms AND delay.ET = T#99ms AND NOT delay.Q);
  WAIT(T#1ms);
  delay();
  ASSERT(delay.Q AND LTIME() = LTIME#100ms);
END_TEST

TEST the_longest_ltime_keeps_its_bits
VAR longest : LTIME := LTIME#213503D23H34M33S709MS551US615NS; END_VAR
  ASSERT(LTIME_TO_ULINT(longest) = 16#FFFF_FFFF_FFFF_FFFF);
END_TEST

TEST literals_beyond_their_type
VAR r : REAL := 3.0E38; at : DT := DT#1970-01-01-00:00:20.500; END_VAR
  ASSERT(r < EXPT(2, 128) AND DT_TO_UDINT(at) = 20);
END_TEST

TYPE Failure : (none, unknown := 16#FFFF); END_TYPE

TEST a_named_value_keeps_its_bits
  ASSERT(TO_INT(Failure.unknown) = -1 AND TO_WORD(Failure.unknown) = 16#FFFF);
END_TEST

TEST a_time_is_divided_by_all_of_a_wide_number
  VAR t : TIME := T#10s; wide : LINT := 16#1_0000_0002; round : LINT := 16#1_0000_0000; small : LINT := 4; END_VAR
  ASSERT_EQUAL(T#0s, t / wide);
  ASSERT_EQUAL(T#0s, t / round);
  ASSERT_EQUAL(T#0s, t / 16#1_0000_0002);
  ASSERT_EQUAL(T#2500ms, t / small);
END_TEST
