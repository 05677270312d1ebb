FUNCTION_BLOCK Cut
VAR_INPUT l, p : LINT; END_VAR
VAR text : STRING[5] := 'ABCDE'; wide : WSTRING[5] := "ABCDE"; END_VAR
VAR_OUTPUT all : STRING; all_wide : WSTRING; END_VAR
  all := CONCAT(LEFT(text, l), '|', RIGHT(text, l), '|', MID(text, l, p), '|', DELETE(text, l, p), '|',
                INSERT(text, 'xy', p), '|', REPLACE(text, 'xy', l, p));
  all_wide := CONCAT(LEFT(wide, l), "|", RIGHT(wide, l), "|", MID(wide, l, p), "|", DELETE(wide, l, p), "|",
                     INSERT(wide, "xy", p), "|", REPLACE(wide, "xy", l, p));
END_FUNCTION_BLOCK

TEST inside_the_string
  VAR f : Cut; END_VAR
  f(l := 2, p := 3);
  ASSERT_EQUAL('AB|DE|CD|ABE|ABCxyDE|ABxyE', f.all);
  ASSERT_EQUAL("AB|DE|CD|ABE|ABCxyDE|ABxyE", f.all_wide);
  f(l := 5, p := 1);
  ASSERT_EQUAL('ABCDE|ABCDE|ABCDE||AxyBCDE|xy', f.all);
  f(l := 0, p := 5);
  ASSERT_EQUAL('|||ABCDE|ABCDExy|ABCDxyE', f.all);
END_TEST

TEST a_range_stands_for_its_part_inside
  VAR f : Cut; END_VAR
  f(l := 9, p := 4); ASSERT_EQUAL('ABCDE|ABCDE|DE|ABC|ABCDxyE|ABCxy', f.all);
  f(l := 2, p := 0); ASSERT_EQUAL('AB|DE|A|BCDE|xyABCDE|xyBCDE', f.all);
  f(l := -1, p := 9); ASSERT_EQUAL('|||ABCDE|ABCDExy|ABCDExy', f.all);
  f(l := 9223372036854775807, p := 9223372036854775807);
  ASSERT_EQUAL("ABCDE|ABCDE||ABCDE|ABCDExy|ABCDExy", f.all_wide);
END_TEST

TEST named_inputs
  ASSERT_EQUAL('ST', MID(P := 2, L := 2, IN := 'ASTR'));
  ASSERT_EQUAL('ABXE', REPLACE(IN1 := 'ABCDE', IN2 := 'X', L := 2, P := 3));
  ASSERT_EQUAL('ABXYC', INSERT(IN1 := 'ABC', IN2 := 'XY', P := 2));
  ASSERT_EQUAL('ABC', DELETE(IN := 'ABXYC', L := 2, P := 3));
  ASSERT_EQUAL('ABCDE', CONCAT(IN3 := 'E', IN1 := 'AB', IN2 := 'CD'));
END_TEST

TEST len_and_find
  VAR text : STRING := 'ABCBC'; wide : WSTRING := "aä€"; small : USINT; x : REAL; END_VAR
  ASSERT(FIND(text, 'BC') = 2 AND FIND(text, text) = 1 AND FIND(text, CHAR#'C') = 3);
  ASSERT(FIND(text, 'bc') = 0 AND FIND(text, '') = 0 AND FIND(text, 'ABCBCD') = 0);
  ASSERT(LEN(wide) = 3 AND FIND(wide, "€") = 3 AND LEN('aä€') = 6);
  small := LEN(text) + 1;
  x := LEN(text) / 2.0;
  ASSERT(small = 6 AND x = 2.5);
  ASSERT_EQUAL('CBC', RIGHT(text, LEN(text) - FIND(text, 'B')));
END_TEST

TEST the_target_may_be_an_input
  VAR text : STRING[12] := 'abc'; END_VAR
  text := CONCAT('<', text, '>', text);
  ASSERT_EQUAL('<abc>abc', text);
  text := INSERT(text, text, 1);
  ASSERT_EQUAL('<<abc>abcabc', text);
  text := RIGHT(text, 7);
  ASSERT_EQUAL('>abcabc', text);
END_TEST
