NAMESPACE Plant
  TYPE State : (idle, busy); END_TYPE
  VAR_GLOBAL CONSTANT size : INT := 3; END_VAR

  FUNCTION Which : INT
    Which := 1;
  END_FUNCTION

  FUNCTION INTERNAL Hidden : INT
    Hidden := 40;
  END_FUNCTION

  NAMESPACE Drives
    FUNCTION Which : INT
      Which := 2;
    END_FUNCTION

    FUNCTION_BLOCK Motor
    VAR_OUTPUT state : State; nearest, outer, secret : INT; END_VAR
      state := busy;
      nearest := Which();
      outer := Plant.Which();
      secret := Hidden() + size;
    END_FUNCTION_BLOCK
  END_NAMESPACE
END_NAMESPACE

NAMESPACE Plant.Drives
  FUNCTION_BLOCK TON
  VAR_OUTPUT is_own : BOOL := TRUE; END_VAR
  END_FUNCTION_BLOCK
END_NAMESPACE

NAMESPACE Office
  USING Plant.Drives;
  TYPE State : (busy, idle); END_TYPE

  FUNCTION Borrowed : INT
    Borrowed := Which();
  END_FUNCTION
END_NAMESPACE

FUNCTION Using_one : INT
  USING Office;
  Using_one := Borrowed() * 10 + TO_INT(State#idle);
END_FUNCTION

PROGRAM main
VAR
  motor : Plant.Drives.Motor;
  own : Plant.Drives.TON;
  standard : TON;
  desk : Office.State := Office.State#idle;
  list : ARRAY[1..Plant.size] OF INT := [Plant.size(7)];
  is_busy : BOOL;
END_VAR
  motor();
  standard(IN := TRUE);
  CASE motor.state OF
    Plant.State#busy: is_busy := TRUE;
  END_CASE;
END_PROGRAM

TEST the_nearest_name_wins
  WAIT_SCANS(1);
  ASSERT(main.motor.nearest = 2 AND main.motor.outer = 1 AND main.motor.secret = 43);
  ASSERT(main.own.is_own AND main.standard.Q AND main.is_busy);
END_TEST

TEST qualified_names
  ASSERT(Plant.Which() = 1 AND plant.drives.which() = 2);
  ASSERT(TO_INT(main.desk) = 1 AND TO_INT(Plant.State#idle) = 0);
  ASSERT_EQUAL(7, main.list[3]);
END_TEST

TEST using_in_a_namespace_and_in_a_pou
  ASSERT_EQUAL(21, Using_one());
END_TEST
