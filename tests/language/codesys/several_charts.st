FUNCTION_BLOCK Shared
VAR valve : BOOL; END_VAR
  INITIAL_STEP open: VALVE(S); END_STEP
  TRANSITION FROM open TO idle := TRUE; END_TRANSITION
  STEP idle: END_STEP
  ACTION guard:
    INITIAL_STEP close: valve(R); END_STEP
  END_ACTION
END_FUNCTION_BLOCK

TEST charts_share_an_action_however_it_is_spelt
  VAR chart : Shared; END_VAR
  chart();
  chart();
  ASSERT(chart.valve);
  chart.guard();
  chart();
  ASSERT(NOT chart.valve);
END_TEST

FUNCTION_BLOCK Delayed
VAR valve : BOOL; END_VAR
  INITIAL_STEP open: valve(SD, T#0s); END_STEP
  TRANSITION FROM open TO idle := TRUE; END_TRANSITION
  STEP idle: END_STEP
  ACTION guard:
    INITIAL_STEP close: valve(R); END_STEP
  END_ACTION
END_FUNCTION_BLOCK

TEST one_chart_resets_what_another_has_stored_with_a_delay
  VAR chart : Delayed; END_VAR
  chart();
  chart();
  ASSERT(chart.valve);
  chart.guard();
  chart();
  ASSERT(NOT chart.valve);
END_TEST
