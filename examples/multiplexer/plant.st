// Two multiplexer chips. Channel n of the first carries 1000 + n, and of the second 2000 + 10 n.
PROGRAM plant
  VAR
    address AT %QB0 : BYTE;
    first AT %IW0 : UINT;
    second AT %IW2 : UINT;
  END_VAR

  first := 1000 + BYTE_TO_UINT(address AND 2#111);
  second := 2000 + 10 * BYTE_TO_UINT(SHR(address, 4) AND 2#111);
END_PROGRAM
