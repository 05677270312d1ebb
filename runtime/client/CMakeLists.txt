find_package(Boost 1.81 REQUIRED CONFIG)
find_package(OpenSSL REQUIRED COMPONENTS SSL)

takt_library(
  takt_client
  SOURCES credentials.cpp
          following.cpp
          http_client.cpp
          remote_access.cpp
          remote_controller.cpp
          reports.cpp
          session.cpp
  PUBLIC takt_api_common
  PRIVATE Boost::headers OpenSSL::SSL)
