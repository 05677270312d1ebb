// case: narrowing
PROGRAM main
VAR i : INT; d : DINT; w : WORD; r : REAL; t : TIME; fb : TON; END_VAR
  d := w + i;
  w := w AND i OR 1; // W913: WORD may not hold its value
  i := d; // W913: INT may not hold its value
  i := r; // W913: convert it with TO_INT
  i := 70000; // E303: does not fit in INT
  t := T#100us; // E303: counts milliseconds
  t := T#50d; // E303: use LTIME
  fb; // W915: alone does nothing
END_PROGRAM

// case: what is not supported and not reached
FUNCTION_BLOCK Logger
VAR link : ADSWRITE; p : POINTER TO INT; END_VAR // W914: Takt has no ADS
METHOD grow
  p := __NEW(INT); // W914: Takt has no dynamic memory
END_METHOD
END_FUNCTION_BLOCK
PROGRAM main
VAR log : Logger; END_VAR
  log();
END_PROGRAM

// case: and when it is reached through an interface
INTERFACE ISink METHOD put END_METHOD END_INTERFACE
FUNCTION_BLOCK Disk IMPLEMENTS ISink
VAR file : FB_FileOpen; END_VAR // W914: file access
METHOD put
  file(); // E213: 'FB_FileOpen' is not supported
END_METHOD
END_FUNCTION_BLOCK
PROGRAM main
VAR d : Disk; sink : ISink := d; END_VAR
  sink.put();
END_PROGRAM

// case: pragmas
{IF hasattribute(pou: x, 'y')} // E108: cannot be read
{END_IF}
{ELSE} // E108: no {IF} is open
{error 'set the type first'} // E108: set the type first
{IF defined(x)} // E108: has no {END_IF}

// case: inputs of FB_init and of the type ANY
FUNCTION f VAR_INPUT x : ANY_NUM; END_VAR END_FUNCTION
PROGRAM main
VAR t : TON(1, 2); s : STRING; END_VAR // E308: has no FB_init
  f(s); // E301: ANY_NUM is needed
END_PROGRAM

// case: two charts that set one variable
FUNCTION_BLOCK Cell
VAR lamp, valve, pump : BOOL; END_VAR
  INITIAL_STEP outer: inner(N); lamp(N); valve(S); pump(S); END_STEP
  ACTION inner:
    INITIAL_STEP first:
      lamp(N); // W917: so does the one in
      VALVE(R);
      THIS^.pump(R); // W917: 'THIS^.pump'
    END_STEP
  END_ACTION
END_FUNCTION_BLOCK

// case: an address left open in a program that is only called
FUNCTION_BLOCK Valve
VAR coil AT %Q* : BOOL; END_VAR // E503: 'Filling.inlet.coil' has no address
END_FUNCTION_BLOCK
PROGRAM Filling VAR inlet : Valve; END_VAR inlet(); END_PROGRAM
PROGRAM Control VAR outlet : Valve; END_VAR Filling(); END_PROGRAM
CONFIGURATION cell
  PROGRAM main : Control;
  VAR_CONFIG main.outlet.coil AT %QX0.0 : BOOL; END_VAR
END_CONFIGURATION

// case: an address left open in what a function or an input holds
FUNCTION_BLOCK Valve
VAR coil AT %Q* : BOOL; END_VAR
END_FUNCTION_BLOCK
FUNCTION_BLOCK Guard VAR_INPUT watched : Valve; END_VAR END_FUNCTION_BLOCK
FUNCTION pulse : BOOL
VAR own : Valve; END_VAR // E503: 'own' has variables whose address is left open
END_FUNCTION
PROGRAM Control
VAR outlet : Valve; guard : Guard; END_VAR
  pulse();
  guard(watched := outlet); // E305: cannot be assigned as a whole
END_PROGRAM
CONFIGURATION cell
  PROGRAM main : Control;
  VAR_CONFIG main.outlet.coil AT %QX0.0 : BOOL; main.guard.watched.coil AT %QX0.1 : BOOL; END_VAR
END_CONFIGURATION
