TYPE Recipe : STRUCT name : STRING[10]; amounts : ARRAY[1..2] OF INT; END_STRUCT; END_TYPE

VAR_GLOBAL shared : INT; END_VAR

FUNCTION Both : INT
VAR_IN_OUT a, b : INT; END_VAR
  a := a + 1;
  b := b + 10;
  shared := shared + 100;
  Both := a;
END_FUNCTION

FUNCTION_BLOCK Inner
VAR_IN_OUT a, b : INT; END_VAR
VAR_OUTPUT seen : INT; END_VAR
  a := a + 1;
  b := b + 10;
  shared := shared + 100;
  seen := a;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Outer
VAR_IN_OUT r : Recipe; END_VAR
VAR inner : Inner; END_VAR
VAR_TEMP own : INT; END_VAR
  inner(a := r.amounts[2], b := own);
  r.amounts[1] := own;
  r.name := CONCAT(r.name, ' and more');
END_FUNCTION_BLOCK

FUNCTION ByValue : INT
VAR_INPUT copy : Recipe; END_VAR
VAR_IN_OUT original : Recipe; END_VAR
  original.amounts[1] := 99;
  ByValue := copy.amounts[1];
END_FUNCTION

FUNCTION Moving
VAR_IN_OUT index, element : INT; END_VAR
  index := 2;
  element := 7;
END_FUNCTION

FUNCTION_BLOCK Toggle
VAR_IN_OUT flag : BOOL; END_VAR
  flag := NOT flag;
END_FUNCTION_BLOCK

TEST no_write_is_lost_when_one_variable_has_several_names
  VAR f : Inner; END_VAR
  ASSERT_EQUAL(111, Both(shared, shared));
  f(a := shared, b := shared);
  ASSERT(f.seen = 222 AND shared = 222);
END_TEST

TEST a_reference_is_passed_on
  VAR f : Outer; first : Recipe := (name := 'salt'); second : Recipe; END_VAR
  f(first);
  f(first);
  f(r := second);
  ASSERT(first.amounts[1] = 10 AND first.amounts[2] = 2 AND second.amounts[2] = 1);
  ASSERT_EQUAL('salt and m', first.name);
END_TEST

TEST an_input_is_a_copy_even_beside_a_reference_to_it
  VAR r : Recipe := (amounts := [1, 2]); END_VAR
  ASSERT_EQUAL(1, ByValue(r, r));
  ASSERT_EQUAL(99, r.amounts[1]);
END_TEST

TEST an_element_is_chosen_at_the_call
  VAR list : ARRAY[1..2] OF INT; i : INT := 1; END_VAR
  Moving(i, list[i]);
  ASSERT(list[1] = 7 AND list[2] = 0);
END_TEST

TEST located_words_and_plain_booleans
  VAR word AT %MW0 : INT; flags : ARRAY[0..1] OF BOOL; flip : Toggle; END_VAR
  ASSERT_EQUAL(11, Both(word, word));
  ASSERT_EQUAL(11, %MW0);
  flip(flags[1]);
  ASSERT(flags[1] AND NOT flags[0]);
END_TEST
