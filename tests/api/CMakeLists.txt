takt_test(
  transport_tests
  SOURCES raw_connection.cpp transport_test.cpp ../cli/takt_process.cpp
  LIBRARIES takt_api takt_client)

takt_test(
  api_tests
  SOURCES access_test.cpp client_commands_test.cpp raw_connection.cpp running_controller.cpp ../cli/takt_process.cpp
  LIBRARIES takt_api takt_client)
add_dependencies(api_tests takt taktd)
