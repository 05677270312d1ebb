FUNCTION_BLOCK Axis
VAR_INPUT top_speed : INT := 100; END_VAR
VAR seen : INT; END_VAR
END_FUNCTION_BLOCK
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
  seen := doubled;
END_METHOD

TYPE Station : STRUCT level : INT := 30; delay : TON; END_STRUCT END_TYPE

FUNCTION speed_of_feed : INT
  speed_of_feed := feed.top_speed;
END_FUNCTION

FUNCTION twice : INT VAR_INPUT x : INT; END_VAR twice := 2 * x; END_FUNCTION

VAR_GLOBAL
  feed : Axis := (top_speed := 50);
  tank : Station;
  allowed : INT := feed.top_speed;
  speeds : ARRAY[1..2] OF INT := [allowed / 2, tank.level];
  asked : INT := speed_of_feed();
  plain : INT := 4;
  doubled : INT := twice(plain);
END_VAR

TEST a_global_can_start_from_an_instance_before_it
  ASSERT_EQUAL(50, allowed);
  ASSERT(speeds[1] = 25 AND speeds[2] = 30);
  ASSERT_EQUAL(50, asked);
END_TEST

TEST fb_init_sees_the_globals_that_need_no_instance
  ASSERT_EQUAL(8, feed.seen);
END_TEST
