takt_test(
  transport_tests
  SOURCES raw_connection.cpp transport_test.cpp ../cli/takt_process.cpp
  LIBRARIES takt_api takt_client)
