CONFIGURATION line
  TASK cycle(INTERVAL := period, PRIORITY := 0);
  PROGRAM main WITH cycle : Conveyor;
END_CONFIGURATION

TEST each_file_uses_what_a_later_one_declares
  WAIT(T#100ms);
  ASSERT_EQUAL(4 * 7, main.belt.places[3].weight);
END_TEST
