VAR_GLOBAL
  start AT %IX0.1 : BOOL;
  speed AT %QW2 : INT := -2;
END_VAR

PROGRAM main
VAR
  lamp AT %QX0.0 : BOOL;
  horn AT %Q0.7 : BOOL := TRUE;
  level AT %IW2 : INT;
  flow AT %MD4 : REAL := 1.0;
  total AT %ML8 : LINT;
  block AT %MB16 : ARRAY[0..1] OF INT := [16#0102, 16#0304];
  AT %MB20 : BYTE := 16#5A;
  raw : INT;
  seen : BYTE;
  is_negative : BOOL;
END_VAR
VAR_EXTERNAL start : BOOL; END_VAR
  lamp := start;
  %QX0.3 := NOT %IX0.2;
  seen := %QB0;
  total := level;
  raw := %IW2;
  is_negative := %IW2 < INT#0;
  %QW4 := raw + 1;
  %MB21.%X1 := %IB0.%X1;
END_PROGRAM

TEST initial_values_reach_the_image_little_endian
  ASSERT_EQUAL(16#80, %QB0);
  ASSERT(%QB2 = 16#FE AND %QB3 = 16#FF);
  ASSERT_EQUAL(16#3F800000, %MD4);
  ASSERT_EQUAL(16#03040102, %MD16);
  ASSERT_EQUAL(16#5A, %MB20);
END_TEST

TEST bits_share_their_byte
  %IB0 := 2#0000_0010;
  WAIT_SCANS(1);
  ASSERT_EQUAL(2#1000_1001, main.seen);
  ASSERT_EQUAL(2, %MB21);
  %IB0 := 2#1111_1101;
  WAIT_SCANS(1);
  ASSERT_EQUAL(2#1000_0000, %QB0);
END_TEST

TEST a_word_also_serves_as_an_integer
  %IW2 := 16#FFFE;
  WAIT_SCANS(1);
  ASSERT(main.level = -2 AND main.raw = -2 AND main.is_negative);
  ASSERT_EQUAL(16#FFFF, %QW4);
  ASSERT_EQUAL(16#FFFF_FFFF_FFFF_FFFE, %ML8);
END_TEST
