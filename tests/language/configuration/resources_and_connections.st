FUNCTION_BLOCK Tally
VAR_EXTERNAL own : INT; END_VAR
VAR_OUTPUT calls : INT; END_VAR
  calls := calls + 1;
  own := own + 1;
END_FUNCTION_BLOCK

PROGRAM Amplifier
VAR_INPUT in : INT; gain : INT := 1; enable : BOOL := TRUE; END_VAR
VAR_OUTPUT out : INT; is_on : BOOL; END_VAR
VAR tally : Tally; END_VAR
  tally();
  out := SEL(enable, 0, in * gain);
  is_on := enable;
END_PROGRAM

PROGRAM Accumulator
VAR_INPUT pulse : BOOL R_EDGE; END_VAR
VAR_IN_OUT sum : INT; END_VAR
VAR sampler : Tally; END_VAR
  sum := sum + BOOL_TO_INT(pulse);
END_PROGRAM

CONFIGURATION plant
  VAR_GLOBAL result, pulses : INT; END_VAR
  RESOURCE left ON PROCESSOR_1
    VAR_GLOBAL own : INT := 100; link : INT; END_VAR
    TASK cycle(INTERVAL := T#10ms, PRIORITY := 0);
    PROGRAM first WITH cycle : Amplifier(in := %IW2, gain := 2, enable := %IX0.0, out => link, is_on => %QX0.0);
    PROGRAM RETAIN main WITH cycle : Amplifier(in := first.out, gain := 3, out => %QW2);
  END_RESOURCE
  RESOURCE right ON PROCESSOR_2
    VAR_GLOBAL own : INT := 200; END_VAR
    TASK cycle(INTERVAL := T#20ms, PRIORITY := 1);
    TASK rare(INTERVAL := T#40ms, PRIORITY := 2);
    PROGRAM NON_RETAIN main WITH cycle : Amplifier(in := left.link, out => result);
    PROGRAM adder WITH cycle : Accumulator(pulse := %IX0.0, sum := pulses, sampler WITH rare);
  END_RESOURCE
END_CONFIGURATION

TEST connections_carry_values_in_each_scan
  %IW2 := INT#-7;
  %IX0.0 := TRUE;
  WAIT_SCANS(1);
  ASSERT(first.out = -14 AND left.main.out = -42 AND result = -14 AND %QX0.0);
  ASSERT_EQUAL(65536 - 42, %QW2);
  %IX0.0 := FALSE;
  WAIT_SCANS(1);
  ASSERT(left.link = 0 AND result = -14 AND NOT %QX0.0);
END_TEST

TEST an_external_is_the_global_of_the_running_resource
  WAIT(T#80ms);
  ASSERT_EQUAL(100 + 2 * 8, left.own);
  ASSERT_EQUAL(200 + 4 + 2, right.own);
END_TEST

TEST a_block_with_a_task_of_its_own
  WAIT(T#80ms);
  ASSERT_EQUAL(2, adder.sampler.calls);
END_TEST

TEST edge_inputs_and_references_of_a_program
  %IX0.0 := TRUE;
  WAIT(T#100ms);
  ASSERT_EQUAL(1, pulses);
END_TEST
