takt_library(takt_source SOURCES source/sources.cpp PUBLIC takt_text)

add_subdirectory(parsing)
