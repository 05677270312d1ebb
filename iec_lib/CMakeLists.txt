find_package(Boost 1.81 REQUIRED CONFIG)

takt_library(
  takt_iec_lib
  SOURCES contract/address.cpp
          natives/conversions.cpp
          natives/math.cpp
          natives/natives.cpp
          natives/strings.cpp
          values/numbers.cpp
          values/strings.cpp
          values/times.cpp
          values/unicode.cpp
  PUBLIC takt_text
  PRIVATE Boost::headers)
