find_package(Boost 1.81 REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto SSL)
find_library(SYSTEMD systemd REQUIRED)

# What the server and its clients share.
takt_library(
  takt_api_common
  SOURCES cryptography.cpp local_socket.cpp network_address.cpp pairing_code.cpp stored_json.cpp
  PUBLIC takt_runtime nlohmann_json::nlohmann_json
  PRIVATE OpenSSL::Crypto)

takt_library(
  takt_api
  SOURCES access_list.cpp
          access_routes.cpp
          api_server.cpp
          call.cpp
          console_files.cpp
          control_routes.cpp
          daemon.cpp
          device_routes.cpp
          exposition.cpp
          gate.cpp
          http_listener.cpp
          inspecting.cpp
          metrics_routes.cpp
          process_metrics.cpp
          program_routes.cpp
          recording_routes.cpp
          representation.cpp
          routes.cpp
          tls_identity.cpp
          trend_routes.cpp
          variable_routes.cpp
  PUBLIC takt_api_common
  PRIVATE takt_console Boost::headers OpenSSL::SSL ${SYSTEMD})
set_source_files_properties(metrics_routes.cpp PROPERTIES COMPILE_DEFINITIONS TAKT_VERSION="${PROJECT_VERSION}")
