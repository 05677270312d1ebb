TYPE
  Row : ARRAY[1..3] OF INT := [7, 8, 9];
  Table : ARRAY[0..1] OF Row;
END_TYPE

FUNCTION Reversed : Row
VAR_INPUT given : Row; END_VAR
VAR scratch : ARRAY[1..3] OF INT; i : INT; END_VAR
  FOR i := 1 TO 3 DO
    scratch[4 - i] := scratch[4 - i] + given[i];
    given[i] := 0;
  END_FOR;
  Reversed := scratch;
END_FUNCTION

FUNCTION_BLOCK Average
VAR_INPUT samples : ARRAY[1..3] OF INT; END_VAR
VAR_OUTPUT mean : INT; echo : Row; END_VAR
VAR_TEMP sums : ARRAY[0..3] OF INT; i : INT; END_VAR
  FOR i := 1 TO 3 DO
    sums[i] := sums[i] + sums[i - 1] + samples[i];
  END_FOR;
  mean := sums[3] / 3;
  echo := samples;
END_FUNCTION_BLOCK

PROGRAM main
VAR
  cube : ARRAY[-1..1, 0..2, 5..6] OF DINT;
  i, j, k : SINT;
  high : ARRAY[200..255] OF BYTE;
  far : ARRAY[2147483646..2147483647] OF INT := [1, 2];
  index : USINT := 255;
  flags : ARRAY[0..9] OF BOOL := [TRUE, 8(FALSE), TRUE];
  timers : ARRAY[1..2] OF TON := [(PT := T#10ms), (PT := T#30ms)];
END_VAR
  FOR i := -1 TO 1 DO
    FOR j := 0 TO 2 DO
      FOR k := 5 TO 6 DO
        cube[i, j, k] := i * 100 + j * 10 + k;
      END_FOR;
    END_FOR;
  END_FOR;
  high[index] := 42;
  FOR i := 1 TO 2 DO
    timers[i](IN := flags[9]);
  END_FOR;
END_PROGRAM

TEST any_rank_and_any_bounds
  VAR last : DINT := 2147483647; END_VAR
  WAIT_SCANS(1);
  ASSERT_EQUAL(-95, main.cube[-1, 0, 5]);
  ASSERT_EQUAL(16, main.cube[0, 1, 6]);
  ASSERT_EQUAL(126, main.cube[1, 2, 6]);
  ASSERT_EQUAL(42, main.high[255]);
  ASSERT_EQUAL(2, main.far[last]);
  ASSERT_EQUAL(-95, main.cube[-main.far[last - 1], 0, 5]);
END_TEST

TEST initialisers
  VAR CONSTANT count : INT := 2; END_VAR
  VAR
    short : ARRAY[1..4] OF INT := [1, 2];
    repeated : ARRAY[1..6] OF INT := [2(-5), 2(), 1, 1(3)];
    pattern : ARRAY[1..6] OF INT := [2(1, 2, 3)];
    by_name : ARRAY[1..count + 1] OF INT := [count(4), 5];
    flat : ARRAY[1..2, 1..3] OF INT := [1, 2, 3, 4, 5, 6];
    rows : ARRAY[1..2, 1..3] OF INT := [[1, 2], [4, 5, 6]];
    nested : Table := [[1, 2, 3]];
    names : ARRAY[0..2] OF STRING[5] := ['one', 2('many')];
  END_VAR
  ASSERT(short[2] = 2 AND short[3] = 0 AND short[4] = 0);
  ASSERT(repeated[2] = -5 AND repeated[3] = 0 AND repeated[4] = 0 AND repeated[5] = 1 AND repeated[6] = 3);
  ASSERT(pattern[3] = 3 AND pattern[4] = 1 AND pattern[6] = 3);
  ASSERT(by_name[2] = 4 AND by_name[3] = 5);
  ASSERT(flat[1, 3] = 3 AND flat[2, 1] = 4);
  ASSERT(rows[1, 3] = 0 AND rows[2, 1] = 4);
  ASSERT(nested[0][3] = 3 AND nested[1][3] = 9);
  ASSERT(names[0] = 'one' AND names[2] = 'many');
END_TEST

TEST repeated_rows
  VAR grid : ARRAY[1..3, 1..2] OF INT := [2(1, 2), [3, 4]]; nested : Table := [2([4, 5, 6])]; END_VAR
  ASSERT(grid[1, 2] = 2 AND grid[2, 1] = 1 AND grid[3, 1] = 3 AND grid[3, 2] = 4);
  ASSERT(nested[0][1] = 4 AND nested[1][3] = 6);
END_TEST

TEST arguments_results_and_locals
  VAR original, result : Row; END_VAR
  result := Reversed(original);
  ASSERT(result[1] = 9 AND result[2] = 8 AND result[3] = 7);
  ASSERT_EQUAL(7, original[1]);
  result := Reversed(Reversed(result));
  ASSERT(result[1] = 9 AND result[3] = 7);
  ASSERT_EQUAL(30, Reversed([10, 20, 30])[1]);
  result := [result[3], result[1], result[2]];
  ASSERT(result[1] = 7 AND result[2] = 9 AND result[3] = 8);
END_TEST

TEST temporary_arrays_start_afresh
  VAR filter : Average; seen : Row; END_VAR
  filter(samples := [3, 6, 12], echo => seen);
  filter();
  ASSERT_EQUAL(7, filter.mean);
  ASSERT_EQUAL(12, seen[3]);
END_TEST

TEST arrays_of_instances
  WAIT_SCANS(2);
  ASSERT(main.timers[1].Q AND NOT main.timers[2].Q);
  WAIT_SCANS(2);
  ASSERT(main.timers[2].Q);
END_TEST
