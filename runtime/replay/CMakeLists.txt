find_library(SECCOMP seccomp REQUIRED)

takt_library(
  takt_replay
  SOURCES carrier.cpp
          confinement.cpp
          log_reader.cpp
          output_names.cpp
          played_calls.cpp
          played_image.cpp
          player.cpp
          replay.cpp
          rows.cpp
          trust.cpp
  PUBLIC takt_runtime
  PRIVATE ${SECCOMP})
