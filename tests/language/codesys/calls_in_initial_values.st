INTERFACE Drive METHOD speed : INT END_METHOD END_INTERFACE

FUNCTION_BLOCK Axis IMPLEMENTS Drive
VAR_INPUT top_speed : INT := 100; END_VAR
VAR_OUTPUT seen : INT; has_drive : BOOL; END_VAR
  METHOD FB_init : BOOL
  VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
    seen := plain;
    has_drive := first_drive <> 0;
  END_METHOD
  METHOD speed : INT speed := top_speed; END_METHOD
END_FUNCTION_BLOCK

FUNCTION twice : INT VAR_INPUT x : INT; END_VAR twice := 2 * x; END_FUNCTION

VAR_GLOBAL
  feed : Axis;
  first_drive : Drive := feed;
  address : POINTER TO Axis := ADR(feed);
  as_argument : INT := twice(feed.top_speed);
  by_method : INT := feed.speed();
  by_interface : INT := first_drive.speed();
  by_pointer : INT := address^.top_speed;
  plain : INT := twice(4);
END_VAR

TEST a_call_or_a_pointer_finds_the_instance_started
  ASSERT_EQUAL(200, as_argument);
  ASSERT(by_method = 100 AND by_interface = 100 AND by_pointer = 100);
END_TEST

TEST fb_init_sees_what_reads_no_instance
  ASSERT_EQUAL(8, feed.seen);
  ASSERT(feed.has_drive);
END_TEST
