// The ram, its leaking cylinder, and a feeder that changes the plate whenever the press is open. It runs every 10 ms.
PROGRAM plant
  VAR_INPUT
    sensor_broken, pump_broken : BOOL;
  END_VAR
  VAR CONSTANT
    plate_depth : INT := 400;  // mm below the top
  END_VAR
  VAR
    depth : INT;
    feeding : TON;
  END_VAR

  IF lower AND depth < plate_depth THEN
    depth := MIN(depth + SEL(throttle, 4, 2), plate_depth);
  ELSIF lower AND NOT pump_broken THEN
    pressure := MIN(pressure + 40, 3000);
  ELSIF raise AND pressure = 0 THEN
    depth := MAX(depth - SEL(throttle, 4, 2), 0);
  END_IF;
  pressure := MAX(pressure - SEL(relieve, 4, 120), 0);

  at_top := depth = 0;
  at_slow_down := depth >= 280 AND depth <= 320 AND NOT sensor_broken;
  feeding(IN := at_top, PT := T#500ms);
  plate_loaded := feeding.Q;
END_PROGRAM
