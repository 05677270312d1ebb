(* Reads up to eight analogue channels through one input. A channel takes two scans: one selects it, the next reads it. *)
FUNCTION_BLOCK Multiplexer
  VAR_INPUT
    AN_IN : UINT;
    CH_NR : USINT;  (* how many channels are in use, from channel 0 *)
  END_VAR
  VAR_OUTPUT
    A0, A1, A2 : BOOL;
    AN_OUT_0, AN_OUT_1, AN_OUT_2, AN_OUT_3, AN_OUT_4, AN_OUT_5, AN_OUT_6, AN_OUT_7 : UINT;
    ERROR : USINT;  (* 1 for an impossible channel count *)
  END_VAR
  VAR
    channel : USINT;
    selected : BOOL;
    values : ARRAY[0..7] OF UINT;
  END_VAR

          LD    CH_NR
          EQ    0
          OR(   CH_NR
          GT    8
          )
          BOOL_TO_USINT
          ST    ERROR
          NE    0
          R     selected
          RETC

          LD    selected
          JMPC  read

          (* Wrapping here, not after reading, also copes with a count that has just been lowered. *)
          LD    channel
          LT    CH_NR
          SEL   0, channel
          ST    channel
          LD    channel.0
          ST    A0
          LD    channel.1
          ST    A1
          LD    channel.2
          ST    A2
          LD    TRUE
          ST    selected
          RET

read:     R     selected
          LD    AN_IN
          ST    values[channel]
          LD    channel
          ADD   1
          ST    channel

          LD    values[0]
          ST    AN_OUT_0
          LD    values[1]
          ST    AN_OUT_1
          LD    values[2]
          ST    AN_OUT_2
          LD    values[3]
          ST    AN_OUT_3
          LD    values[4]
          ST    AN_OUT_4
          LD    values[5]
          ST    AN_OUT_5
          LD    values[6]
          ST    AN_OUT_6
          LD    values[7]
          ST    AN_OUT_7
END_FUNCTION_BLOCK

PROGRAM Measuring
  VAR
    temperature_input AT %IW0 : UINT;
    level_input AT %IW2 : UINT;
    temperatures, levels : Multiplexer;
  END_VAR

          CAL   temperatures(
                  AN_IN := temperature_input,
                  CH_NR := 8,
                  A0 => %QX0.0,
                  A1 => %QX0.1,
                  A2 => %QX0.2
                )

          LD    level_input
          ST    levels.AN_IN
          LD    3
          ST    levels.CH_NR
          CAL   levels
          LD    levels.A0
          ST    %QX0.4
          LD    levels.A1
          ST    %QX0.5
          LD    levels.A2
          ST    %QX0.6
END_PROGRAM

CONFIGURATION rig
  RESOURCE cpu ON PLC
    TASK cycle(INTERVAL := T#50ms, PRIORITY := 1);
    PROGRAM main WITH cycle : Measuring;
  END_RESOURCE
END_CONFIGURATION
