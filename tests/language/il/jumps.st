FUNCTION Gcd : DINT
VAR_INPUT a, b : DINT; END_VAR
VAR rest : DINT; END_VAR
again:  LD    b
        NE    0
        JMPCN done
        LD    a
        MOD   b
        ST    rest
        LD    b
        ST    a
        LD    rest
        ST    b
        JMP   again
done:
        LD    a
        ST    Gcd
END_FUNCTION

FUNCTION Clamp : INT
VAR_INPUT raw : INT; END_VAR
        LD    raw
        GT    1000
        JMPC  high
        LD    raw
        LT    -1000
        JMPC  low
        LD    raw
        JMP   done
low:    LD    -1000
        JMP   done
high:   LD    1000
done:   ST    Clamp
END_FUNCTION

// The loop is entered with a SINT and repeated with a DINT.
FUNCTION Grow : DINT
VAR_INPUT seed : SINT; factor : DINT; END_VAR
        LD    seed
more:   MUL   factor
        ST    Grow
        GT    100000
        RETC
        LD    Grow
        JMP   more
END_FUNCTION

FUNCTION Mean : INT
VAR_INPUT a, b : INT; END_VAR
        LD    a
        ADD   b
        JMP   halve
halve:  DIV   2
        ST    Mean
END_FUNCTION

FUNCTION_BLOCK Stages
VAR_INPUT a, b : BOOL; END_VAR
VAR_OUTPUT stage : INT; carried : BOOL; END_VAR
        LD    1
        ST    stage
        LD    a
        RETCN
        JMPC  step
        RET
step:
s:      ST    carried
        LD    2
        ST    stage
        LD    b
        JMPC  end
        LD    3
        ST    stage
        RET
        LD    4
        ST    stage
end:
END_FUNCTION_BLOCK

FUNCTION Gain : REAL
VAR_INPUT is_high : BOOL; x : REAL; END_VAR
        LD    is_high
        JMPC  high
        LD    1
        JMP   apply
high:   LD    2.5
apply:  MUL   x
        ST    Gain
END_FUNCTION

TEST a_loop
  ASSERT(Gcd(1071, 462) = 21 AND Gcd(5, 0) = 5);
END_TEST

TEST the_current_result_is_carried_to_a_label
  ASSERT(Clamp(5) = 5 AND Clamp(1001) = 1000 AND Clamp(-32768) = -1000);
  ASSERT_EQUAL(300000, Grow(3, 10));
  ASSERT_EQUAL(31000, Mean(30000, 32000));
  ASSERT(Gain(FALSE, 2.0) = 2.0 AND Gain(TRUE, 2.0) = 5.0);
END_TEST

TEST returns
  VAR f : Stages; END_VAR
  f(FALSE, FALSE); ASSERT(f.stage = 1 AND NOT f.carried);
  f(TRUE, TRUE); ASSERT(f.stage = 2 AND f.carried);
  f(TRUE, FALSE); ASSERT_EQUAL(3, f.stage);
END_TEST
