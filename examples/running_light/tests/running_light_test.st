TEST lamps_follow_the_switches
  %IB0 := 2#1010_0110;
  WAIT_SCANS(1);
  ASSERT_EQUAL(2#1010_0110, main.lamps);
END_TEST

TEST light_moves_every_50_ms
  VAR
    lamp : INT;
  END_VAR

  %IX0.0 := TRUE;
  FOR lamp := 0 TO 16 DO
    WAIT_SCANS(1);
    ASSERT_EQUAL(SHL(BYTE#1, lamp MOD 8), main.lamps, 'in the first scan of its 50 ms');
    WAIT(T#40ms);
    ASSERT_EQUAL(SHL(BYTE#1, lamp MOD 8), main.lamps, 'in the last scan of its 50 ms');
  END_FOR;
END_TEST

TEST operator_goes_through_both_modes WITH PLANT
  WAIT_UNTIL(main.lamps = 2#1111_0000, T#2s);
  WAIT_UNTIL(main.automatic, T#1s);
  WAIT_UNTIL(NOT main.automatic, T#3s);
END_TEST
