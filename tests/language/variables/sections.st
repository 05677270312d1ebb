VAR_GLOBAL RETAIN produced : DINT := 100; END_VAR
VAR_GLOBAL NON_RETAIN alarm : SR; END_VAR
VAR_GLOBAL CONSTANT batch : INT := 5; END_VAR

FUNCTION Fresh : INT
VAR_INPUT a : INT := 3; END_VAR
VAR n : INT := 10; text : STRING := 'x'; END_VAR
VAR_TEMP twice : INT := 2 * a; END_VAR
  n := n + 1;
  text := CONCAT(text, 'y');
  Fresh := Fresh + n + twice + LEN(text);
END_FUNCTION

FUNCTION_BLOCK Station
VAR_INPUT RETAIN amount : INT := 1; END_VAR
VAR_OUTPUT NON_RETAIN total : INT := 20; END_VAR
VAR RETAIN calls : INT; END_VAR
VAR_TEMP scratch : INT := 7; END_VAR
VAR_EXTERNAL produced : DINT; alarm : SR; END_VAR
VAR_EXTERNAL CONSTANT batch : INT; END_VAR
  scratch := scratch + amount;
  total := total + scratch;
  calls := calls + 1;
  produced := produced + batch;
  alarm(S1 := calls > 1);
END_FUNCTION_BLOCK

FUNCTION_BLOCK Buttons
VAR_INPUT up : BOOL R_EDGE; down : BOOL F_EDGE; END_VAR
VAR_OUTPUT ups, downs : INT; END_VAR
  ups := ups + BOOL_TO_INT(up);
  downs := downs + BOOL_TO_INT(down AND down);
END_FUNCTION_BLOCK

PROGRAM main
VAR
  first : Station;
  second : Station := (amount := 2, total := 0);
  batch : INT := 9;
END_VAR
VAR_TEMP n : INT; END_VAR
VAR_OUTPUT seen : INT; END_VAR
  first();
  second();
  n := n + batch;
  seen := n;
END_PROGRAM

TEST a_function_starts_afresh_in_each_call
  ASSERT_EQUAL(19, Fresh());
  ASSERT_EQUAL(15, Fresh(1));
  ASSERT_EQUAL(19, Fresh());
END_TEST

TEST each_instance_keeps_its_own_variables_but_not_its_temporaries
  WAIT_SCANS(2);
  ASSERT_EQUAL(36, main.first.total);
  ASSERT_EQUAL(18, main.second.total);
  ASSERT_EQUAL(2, main.first.calls);
END_TEST

TEST externals_are_the_globals
  WAIT_SCANS(1);
  ASSERT(produced = 110 AND NOT alarm.Q1);
  WAIT_SCANS(1);
  ASSERT(produced = 120 AND alarm.Q1);
END_TEST

TEST a_local_hides_a_global
  WAIT_SCANS(2);
  ASSERT_EQUAL(9, main.seen);
END_TEST

TEST edge_inputs
  VAR f : Buttons; END_VAR
  f(TRUE, FALSE); ASSERT(f.ups = 1 AND f.downs = 0);
  f(); ASSERT(f.ups = 1 AND f.up);
  f(FALSE, TRUE); ASSERT(f.ups = 1 AND f.downs = 0);
  f(TRUE, FALSE); ASSERT(f.ups = 2 AND f.downs = 1);
  f(TRUE, FALSE); ASSERT(f.ups = 2 AND f.downs = 1);
END_TEST
