TYPE Everything : STRUCT
  x : BOOL; si : SINT; i : INT; di : DINT; li : LINT; usi : USINT; ui : UINT; udi : UDINT; uli : ULINT;
  b : BYTE; w : WORD; dw : DWORD; lw : LWORD; r : REAL; lr : LREAL;
  t : TIME; lt : LTIME; d : DATE; ld : LDATE; clock : TIME_OF_DAY; lclock : LTIME_OF_DAY;
  stamp : DATE_AND_TIME; lstamp : LDATE_AND_TIME; s : STRING; ws : WSTRING; c : CHAR; wc : WCHAR;
END_STRUCT; END_TYPE

PROGRAM main
VAR given, copy, wider : Everything; END_VAR
  copy := given;
  wider.i := given.si;
  wider.di := given.ui;
  wider.li := given.udi;
  wider.uli := given.usi;
  wider.b := given.x;
  wider.lw := given.w;
  wider.r := given.i;
  wider.lr := given.di;
  wider.lt := given.t;
  wider.lstamp := given.stamp;
  wider.s := given.c;
  wider.ws := given.wc;
END_PROGRAM

TEST every_type_starts_at_its_default
  VAR v : Everything; END_VAR
  v := main.given;
  ASSERT(NOT v.x);
  ASSERT(EQ(0, v.si, v.i, v.di, v.li, v.usi, v.ui, v.udi, v.uli));
  ASSERT(EQ(0, v.b, v.w, v.dw, v.lw));
  ASSERT(EQ(0.0, v.r, v.lr));
  ASSERT(EQ(T#0s, v.t, v.lt));
  ASSERT(EQ(D#1970-01-01, v.d, v.ld));
  ASSERT(EQ(TOD#00:00:00, v.clock, v.lclock));
  ASSERT(EQ(DT#1970-01-01-00:00:00, v.stamp, v.lstamp));
  ASSERT(v.s = '' AND v.ws = "");
  ASSERT(CHAR_TO_BYTE(v.c) = 0 AND WCHAR_TO_WORD(v.wc) = 0);
END_TEST

TEST every_type_holds_its_limits
  main.given := (x := TRUE, si := -128, i := -32768, di := -2147483648, li := -9223372036854775808, usi := 255,
                 ui := 65535, udi := 4294967295, uli := 18446744073709551615, lw := 16#FFFFFFFFFFFFFFFF,
                 r := -3.4E38, lr := 1.7E308, d := D#1677-09-22, ld := LD#2262-04-11,
                 lclock := LTOD#23:59:59.999999999, wc := "€");
  WAIT_SCANS(1);
  ASSERT(main.copy.x AND main.copy.si = -128 AND main.copy.i = -32768 AND main.copy.di = -2147483648);
  ASSERT_EQUAL(-9223372036854775808, main.copy.li);
  ASSERT(main.copy.usi = 255 AND main.copy.ui = 65535 AND main.copy.udi = 4294967295);
  ASSERT_EQUAL(18446744073709551615, main.copy.uli);
  ASSERT(main.copy.dw = 0 AND main.copy.lw = 16#FFFFFFFFFFFFFFFF);
  ASSERT(main.copy.r = -3.4E38 AND main.copy.lr = 1.7E308);
  ASSERT_EQUAL('D#1677-09-22', DATE_TO_STRING(main.copy.d));
  ASSERT_EQUAL(LD#2262-04-11, main.copy.ld);
  ASSERT_EQUAL(86399999999999, LTOD_TO_LINT(main.copy.lclock));
  ASSERT_EQUAL("€", main.copy.wc);
END_TEST

TEST widening_keeps_the_value
  main.given := (x := TRUE, si := -128, i := -32768, di := 2147483647, usi := 255, ui := 65535, udi := 4294967295,
                 w := 16#8001, t := T#-1ms, stamp := DT#2024-02-29-12:00:00, c := 'c', wc := "€");
  WAIT_SCANS(1);
  ASSERT_EQUAL(-128, main.wider.i);
  ASSERT_EQUAL(65535, main.wider.di);
  ASSERT_EQUAL(4294967295, main.wider.li);
  ASSERT_EQUAL(255, main.wider.uli);
  ASSERT_EQUAL(1, main.wider.b);
  ASSERT_EQUAL(16#8001, main.wider.lw);
  ASSERT_EQUAL(-32768.0, main.wider.r);
  ASSERT_EQUAL(2147483647.0, main.wider.lr);
  ASSERT_EQUAL(LT#-1ms, main.wider.lt);
  ASSERT_EQUAL(LDT#2024-02-29-12:00:00, main.wider.lstamp);
  ASSERT_EQUAL('c', main.wider.s);
  ASSERT_EQUAL("€", main.wider.ws);
END_TEST
