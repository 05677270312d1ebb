find_package(Boost 1.81 REQUIRED CONFIG)

takt_library(
  takt_iec_lib
  SOURCES contract/address.cpp
          contract/architecture.cpp
          contract/channels.cpp
          contract/outline.cpp
          foreign_names.cpp
          natives/conversions.cpp
          natives/devices.cpp
          natives/formatting.cpp
          natives/math.cpp
          natives/natives.cpp
          natives/strings.cpp
          natives/system.cpp
          repeats.cpp
          standard_library.cpp
          values/numbers.cpp
          values/strings.cpp
          values/times.cpp
          values/unicode.cpp
          values/windows_1252.cpp
  PUBLIC takt_text
  PRIVATE Boost::headers)

takt_embed(
  takt_iec_lib
  takt::iec_lib::library_files
  st/bistables.st
  st/calendar.st
  st/codesys/any.st
  st/codesys/calendar.st
  st/codesys/memory.st
  st/codesys/numbers.st
  st/codesys/standard.st
  st/codesys/system.st
  st/codesys/tcunit.st
  st/codesys/tcunit_suite.st
  st/codesys/texts.st
  st/control.st
  st/counters.st
  st/devices.st
  st/modbus.st
  st/openplc/control.st
  st/openplc/counters.st
  st/openplc/others.st
  st/profibus_dp.st
  st/profibus_fms.st
  st/timers.st)
