takt_test(
  importing_tests
  SOURCES charts_test.cpp
          codesys_networks_test.cpp codesys_test.cpp
          drawing.cpp
          folders_test.cpp
          networks_test.cpp
          plcopen_test.cpp
          ../cli/takt_process.cpp
  LIBRARIES takt_text)
add_dependencies(importing_tests takt)
