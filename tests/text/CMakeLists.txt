takt_test(text_tests SOURCES text_test.cpp LIBRARIES takt_text)
