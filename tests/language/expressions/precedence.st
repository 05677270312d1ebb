PROGRAM main
VAR
  a : INT := 1; b : INT := 2; c : INT := 3; d : INT := 4;
  two : LREAL := 2.0; three : LREAL := 3.0;
  yes : BOOL := TRUE; no : BOOL;
  n : ARRAY[1..7] OF INT; x : ARRAY[1..4] OF LREAL; q : ARRAY[1..7] OF BOOL;
END_VAR
  n := [a + b - c * d, (a + b - c) * d, d - c - b, d * c / b * c, d + d MOD c * b, a - -b, -a + b];
  x := [-two ** 2, two ** three ** two, two * three ** two, two ** -two];
  q := [yes OR yes AND no, yes XOR yes & no, yes OR yes XOR yes, NOT no AND no, a < b = c < d, no = no AND no,
        a + b > b & NOT (c <> 3)];
END_PROGRAM

TEST arithmetic
  WAIT_SCANS(1);
  ASSERT(main.n[1] = -9 AND main.n[2] = 0 AND main.n[3] = -1 AND main.n[4] = 18);
  ASSERT(main.n[5] = 6 AND main.n[6] = 3 AND main.n[7] = 1);
  ASSERT(1 + 2 - 3 * 4 = -9 AND 4 - 3 - 2 = -1 AND 4 * 3 / 2 * 3 = 18 AND 4 + 4 MOD 3 * 2 = 6);
END_TEST

TEST minus_binds_tighter_than_a_power_which_groups_from_the_left
  WAIT_SCANS(1);
  ASSERT(main.x[1] = 4.0 AND main.x[2] = 64.0 AND main.x[3] = 18.0 AND main.x[4] = 0.25);
  ASSERT(-2.0 ** 2 = 4.0 AND 2.0 ** 3 ** 2 = 64.0 AND 0.0 - 2.0 ** 2 = -4.0);
END_TEST

TEST logic
  WAIT_SCANS(1);
  ASSERT(main.q[1] AND main.q[2] AND main.q[3] AND NOT main.q[4]);
  ASSERT(main.q[5] AND NOT main.q[6] AND main.q[7]);
END_TEST
