find_package(nlohmann_json REQUIRED)

takt_library(takt_io SOURCES driver.cpp image_exchange.cpp PUBLIC takt_text nlohmann_json::nlohmann_json Threads::Threads)
