takt_test(project_tests SOURCES project_test.cpp LIBRARIES takt_project)
