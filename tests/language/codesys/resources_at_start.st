FUNCTION_BLOCK Axis
VAR_EXTERNAL reach : INT; END_VAR
VAR_OUTPUT at_init : INT; END_VAR
  METHOD FB_init at_init := reach; END_METHOD
END_FUNCTION_BLOCK

FUNCTION own_reach : INT
VAR_EXTERNAL reach : INT; END_VAR
  own_reach := reach;
END_FUNCTION

PROGRAM Feeding VAR axis : Axis; END_VAR END_PROGRAM
PROGRAM Lifting VAR axis : Axis; END_VAR END_PROGRAM
PROGRAM First Feeding(); END_PROGRAM
PROGRAM Second Lifting(); END_PROGRAM

CONFIGURATION cell
  RESOURCE left ON plc
    VAR_GLOBAL reach : INT := 10; END_VAR
    PROGRAM one : First;
  END_RESOURCE
  RESOURCE right ON plc
    VAR_GLOBAL reach : INT := 20; far : INT := own_reach(); delay : TON; END_VAR
    PROGRAM two : Second;
  END_RESOURCE
END_CONFIGURATION

TEST a_called_program_starts_in_the_resource_of_its_caller
  ASSERT_EQUAL(10, Feeding.axis.at_init);
  ASSERT_EQUAL(20, Lifting.axis.at_init);
END_TEST

TEST a_plain_global_starts_in_its_own_resource
  ASSERT_EQUAL(20, far);
END_TEST
