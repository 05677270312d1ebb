TYPE
  Node : STRUCT value : INT; next : REF_TO Node; END_STRUCT;
  Samples : ARRAY[1..3] OF INT;
  IntRef : REF_TO INT;
END_TYPE

VAR_GLOBAL
  head : Node := (value := 1, next := REF(tail));
  tail : Node := (value := 20);
END_VAR

FUNCTION Total : INT
VAR_INPUT node : REF_TO Node; END_VAR
  WHILE node <> NULL DO
    Total := Total + node^.value;
    node := node^.next;
  END_WHILE;
END_FUNCTION

FUNCTION Larger : IntRef
VAR_INPUT a, b : IntRef; END_VAR
  Larger := SEL(b^ > a^, a, b);
END_FUNCTION

FUNCTION_BLOCK Own
VAR_OUTPUT count : INT; END_VAR
VAR self : REF_TO INT := REF(count); END_VAR
  self^ := self^ + 1;
END_FUNCTION_BLOCK

PROGRAM main
VAR
  n, seen : INT;
  r : REF_TO INT := REF(n);
  rr : REF_TO IntRef;
  unset : REF_TO INT;
  is_positive : BOOL;
  first, second : Own;
END_VAR
  n := 1;
  r^ := r^ + 1;
  seen := n;
  rr := REF(r);
  rr^^ := rr^^ * 10;
  is_positive := unset <> NULL AND unset^ > 0;
  first();
  first();
  second();
END_PROGRAM

TEST a_write_through_a_reference_is_seen_at_once
  WAIT_SCANS(1);
  ASSERT_EQUAL(2, main.seen);
  ASSERT_EQUAL(20, main.n);
END_TEST

TEST null_can_be_guarded_against
  ASSERT(main.unset = NULL);
  WAIT_SCANS(1);
  ASSERT(NOT main.is_positive);
  main.unset := REF(tail.value);
  WAIT_SCANS(1);
  ASSERT(main.is_positive);
END_TEST

TEST each_instance_refers_to_its_own_variable
  WAIT_SCANS(1);
  ASSERT(main.first.count = 2 AND main.second.count = 1);
END_TEST

TEST a_linked_list
  ASSERT_EQUAL(21, Total(REF(head)));
  ASSERT_EQUAL(0, Total(NULL));
  head.next^.value := 5;
  ASSERT_EQUAL(5, tail.value);
END_TEST

TEST references_to_arrays_elements_and_instances
  VAR data : Samples := [5, 9, 7]; all : REF_TO Samples; one : IntRef; counter : CTU; which : REF_TO CTU; END_VAR
  all := REF(data);
  one := Larger(REF(data[1]), REF(all^[2]));
  ASSERT(one = REF(data[2]) AND one <> REF(data[1]));
  one^ := -1;
  ASSERT_EQUAL(-1, all^[2]);
  which := REF(counter);
  which^(CU := TRUE);
  ASSERT(counter.CV = 1 AND which^.CV = 1);
END_TEST
