takt_test(iec_lib_tests SOURCES values_test.cpp LIBRARIES takt_iec_lib)
