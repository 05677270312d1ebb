TYPE
  Signal : (single_ended, differential);
  Light : (red, amber, green) := green;
  Paint : (green, blue, red);
  Warning : Light := amber;
  Command : (halt := -1, jog := 10, home, run := 20);
  Colour : DWORD (scarlet := 16#FF0000, lime := 16#00FF00, navy := 16#0000FF, white := scarlet OR lime OR navy) := lime;
  Level : USINT (low := 1, high := low + 199);
END_TYPE

FUNCTION Next : Light
VAR_INPUT now : Light; END_VAR
  CASE now OF
    red: Next := green;
    Light#green: Next := amber;
  ELSE
    Next := Light#red;
  END_CASE;
END_FUNCTION

PROGRAM main
VAR
  lamp : Light;
  wall : Paint := red;
  mode : (manual, automatic) := automatic;
  is_red, are_both_red : BOOL;
  history : ARRAY[0..2] OF Light := [red];
END_VAR
  lamp := Next(lamp);
  is_red := red = lamp;
  are_both_red := lamp = red AND wall = red;
  IF mode = automatic AND is_red THEN
    mode := manual;
  END_IF;
END_PROGRAM

TEST initial_values
  VAR input : Signal; caution : Warning; order : Command; shade : Colour; fill : Level; END_VAR
  ASSERT_EQUAL(single_ended, input);
  ASSERT_EQUAL(Light#green, main.lamp);
  ASSERT_EQUAL(Light#amber, caution);
  ASSERT_EQUAL(halt, order);
  ASSERT_EQUAL(16#00FF00, shade);
  ASSERT_EQUAL(1, fill);
  ASSERT_EQUAL(Light#red, main.history[0]);
  ASSERT_EQUAL(Light#green, main.history[2]);
END_TEST

TEST a_shared_name_belongs_to_the_type_of_its_use
  WAIT_SCANS(1);
  ASSERT_EQUAL(amber, main.lamp);
  ASSERT(NOT main.is_red AND main.mode = automatic);
  WAIT_SCANS(1);
  ASSERT(main.is_red AND main.are_both_red AND main.mode = manual);
  ASSERT_EQUAL(0, TO_INT(main.lamp));
  ASSERT_EQUAL(2, TO_INT(main.wall));
END_TEST

TEST named_values_are_numbers
  VAR shade : Colour := white; fill : Level := high; END_VAR
  ASSERT_EQUAL(16#FFFFFF, shade);
  ASSERT_EQUAL(16#00FFFF, shade AND NOT Colour#scarlet);
  shade := 16#123456;
  ASSERT_EQUAL(16#56, shade AND navy);
  ASSERT_EQUAL(201, fill + 1);
  ASSERT_EQUAL(11, TO_INT(home));
  ASSERT_EQUAL(-1, TO_INT(Command#halt));
END_TEST

TEST selection_and_comparison_functions
  VAR lamp : Light := red; wall : Paint; yes : BOOL := TRUE; k : INT := 2; END_VAR
  ASSERT(EQ(lamp, red) AND NE(lamp, green));
  wall := SEL(yes, green, red);
  ASSERT_EQUAL(Paint#red, wall);
  lamp := MUX(k, red, amber, green);
  ASSERT_EQUAL(Light#green, lamp);
END_TEST
