find_package(CLI11 REQUIRED)

add_executable(
  takt
  build.cpp
  chart.cpp
  check.cpp
  command_line.cpp
  explain.cpp
  main.cpp
  new.cpp
  run.cpp
  sim.cpp
  terminal.cpp
  test.cpp)
target_link_libraries(takt PRIVATE takt_project CLI11::CLI11)
# Reading arguments takes no time worth the seconds that optimising CLI11 costs each build.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS TAKT_VERSION="${PROJECT_VERSION}"
                                                        COMPILE_OPTIONS -O0)
