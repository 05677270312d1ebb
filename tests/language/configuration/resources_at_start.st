FUNCTION_BLOCK Axis
VAR_EXTERNAL reach : INT; END_VAR
VAR_OUTPUT at_init, after_init : INT; END_VAR
  METHOD FB_init at_init := reach; END_METHOD
  {attribute 'call_after_init'}
  METHOD ready after_init := reach; END_METHOD
END_FUNCTION_BLOCK

PROGRAM Moving
VAR axis : Axis; END_VAR
END_PROGRAM

PROGRAM Reporting
VAR_EXTERNAL CONSTANT number : INT; END_VAR
VAR station AT %MW0 : INT := number; END_VAR
END_PROGRAM

CONFIGURATION cell
  RESOURCE left ON plc
    VAR_GLOBAL reach : INT := 10; left_axis : Axis; END_VAR
    VAR_GLOBAL CONSTANT number : INT := 1; END_VAR
    PROGRAM one : Moving;
    PROGRAM report : Reporting;
  END_RESOURCE
  RESOURCE right ON plc
    VAR_GLOBAL reach : INT := 20; right_axis : Axis; END_VAR
    VAR_GLOBAL CONSTANT number : INT := 2; END_VAR
    PROGRAM two : Moving;
  END_RESOURCE
END_CONFIGURATION

TEST an_instance_starts_in_its_own_resource
  ASSERT(left_axis.at_init = 10 AND left_axis.after_init = 10 AND one.axis.at_init = 10 AND one.axis.after_init = 10);
  ASSERT(right_axis.at_init = 20 AND right_axis.after_init = 20 AND two.axis.at_init = 20 AND two.axis.after_init = 20);
  ASSERT_EQUAL(1, report.station);
END_TEST
