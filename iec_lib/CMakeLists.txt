takt_library(takt_iec_lib SOURCES contract/address.cpp PUBLIC takt_text)
