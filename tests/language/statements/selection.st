FUNCTION Roots : INT
VAR_INPUT a, b, c : REAL; END_VAR
VAR_OUTPUT x1, x2 : REAL; END_VAR
VAR d : REAL; END_VAR
  d := b * b - 4 * a * c;
  IF d < 0.0 THEN Roots := 0;
  ELSIF d = 0.0 THEN
    Roots := 1;
    x1 := -b / (2.0 * a);
  ELSIF d = 0.0 THEN
    Roots := -1;
  ELSE
    Roots := 2;
    x1 := (-b + SQRT(d)) / (2.0 * a);
    x2 := (-b - SQRT(d)) / (2.0 * a);
  END_IF
END_FUNCTION

FUNCTION Display : INT
VAR_INPUT wheel, side : INT; END_VAR
  Display := -1;
  CASE wheel OF
    1, 5: Display := 10;
    2: ;
    3:
    4, 6..10: Display := wheel;
    -32768..-100, 32767:
      CASE side OF
        0: Display := 20;
      ELSE
        IF side > 0 THEN Display := 21; END_IF;
      END_CASE;
    -1: wheel := 1;
  ELSE
    Display := 0;
  END_CASE;
END_FUNCTION

FUNCTION Half : INT
VAR_INPUT n : ULINT; code : BYTE; END_VAR
  CASE n OF
    0..16#7FFF_FFFF_FFFF_FFFF: Half := 1;
    16#8000_0000_0000_0000..16#FFFF_FFFF_FFFF_FFFE: Half := 2;
  END_CASE;
  CASE code OF
    16#70..16#90: Half := Half + 10;
    BYTE#255: Half := Half + 20;
  END_CASE;
END_FUNCTION

TEST only_the_first_true_branch_runs
  VAR x1, x2 : REAL; END_VAR
  ASSERT_EQUAL(0, Roots(1.0, 0.0, 1.0));
  ASSERT_EQUAL(1, Roots(a := 1.0, b := 2.0, c := 1.0, x1 => x1));
  ASSERT_EQUAL(-1.0, x1);
  ASSERT_EQUAL(2, Roots(1.0, -5.0, 6.0, x1, x2));
  ASSERT(x1 = 3.0 AND x2 = 2.0);
END_TEST

TEST case_has_lists_and_ranges_and_never_falls_through
  ASSERT(Display(1, 0) = 10 AND Display(5, 0) = 10);
  ASSERT(Display(2, 0) = -1 AND Display(3, 0) = -1 AND Display(-1, 0) = -1);
  ASSERT(Display(4, 0) = 4 AND Display(6, 0) = 6 AND Display(10, 0) = 10);
  ASSERT(Display(0, 0) = 0 AND Display(11, 0) = 0 AND Display(-99, 0) = 0);
  ASSERT(Display(-32768, 0) = 20 AND Display(-100, 1) = 21 AND Display(32767, -1) = -1);
END_TEST

TEST case_on_unsigned_values
  ASSERT_EQUAL(11, Half(16#7FFF_FFFF_FFFF_FFFF, 16#80));
  ASSERT_EQUAL(22, Half(16#8000_0000_0000_0000, 255));
  ASSERT_EQUAL(0, Half(16#FFFF_FFFF_FFFF_FFFF, 16#91));
END_TEST
