TEST the_first_unit_of_a_string_keeps_its_code
VAR narrow : STRING := '$FF'; wide : WSTRING := "$FFFF"; END_VAR
  ASSERT_EQUAL(16#FF, CHAR_TO_UINT(STRING_TO_CHAR(narrow)));
  ASSERT_EQUAL(16#FFFF, WCHAR_TO_UINT(WSTRING_TO_WCHAR(wide)));
END_TEST

TEST narrow_and_wide_characters_keep_the_low_bits
VAR narrow : CHAR := '$E4'; wide : WCHAR := "$20AC"; END_VAR
  ASSERT_EQUAL(16#E4, WCHAR_TO_UINT(CHAR_TO_WCHAR(narrow)));
  ASSERT_EQUAL(16#AC, CHAR_TO_UINT(WCHAR_TO_CHAR(wide)));
END_TEST
