takt_library(takt_text SOURCES codes.cpp decoding.cpp diagnostic.cpp source_file.cpp spelling.cpp PUBLIC fmt::fmt)
