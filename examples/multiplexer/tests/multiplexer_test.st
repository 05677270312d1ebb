TEST a_channel_takes_two_scans WITH PLANT
  WAIT_SCANS(1);
  ASSERT_EQUAL(0, main.temperatures.AN_OUT_0);
  WAIT_SCANS(1);
  ASSERT_EQUAL(1000, main.temperatures.AN_OUT_0);
  WAIT_SCANS(1);
  ASSERT_EQUAL(2#0001_0001, %QB0);
  ASSERT_EQUAL(0, main.temperatures.AN_OUT_1);
  WAIT_SCANS(1);
  ASSERT_EQUAL(1001, main.temperatures.AN_OUT_1);
END_TEST

TEST each_instance_reads_its_own_channels WITH PLANT
  WAIT_SCANS(16);
  ASSERT_EQUAL(1002, main.temperatures.AN_OUT_2);
  ASSERT_EQUAL(1003, main.temperatures.AN_OUT_3);
  ASSERT_EQUAL(1004, main.temperatures.AN_OUT_4);
  ASSERT_EQUAL(1005, main.temperatures.AN_OUT_5);
  ASSERT_EQUAL(1006, main.temperatures.AN_OUT_6);
  ASSERT_EQUAL(1007, main.temperatures.AN_OUT_7);
  ASSERT_EQUAL(2000, main.levels.AN_OUT_0);
  ASSERT_EQUAL(2020, main.levels.AN_OUT_2);
  ASSERT_EQUAL(0, main.levels.AN_OUT_3, 'only three channels are in use');
  WAIT_SCANS(1);
  ASSERT_EQUAL(2#0010_0000, %QB0, 'the ninth turn is channel 0 of eight, and channel 2 of three');
END_TEST

TEST an_impossible_count_is_an_error
  VAR reader : Multiplexer; END_VAR
  reader(CH_NR := 0);
  ASSERT_EQUAL(1, reader.ERROR);
  reader(CH_NR := 9, AN_IN := 5);
  reader();
  ASSERT_EQUAL(1, reader.ERROR);
  ASSERT_EQUAL(0, reader.AN_OUT_0);
  reader(CH_NR := 8);
  reader();
  ASSERT_EQUAL(0, reader.ERROR);
  ASSERT_EQUAL(5, reader.AN_OUT_0);
END_TEST
