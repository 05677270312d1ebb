find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(text)
add_subdirectory(io)

add_subdirectory(iec_lib)
add_subdirectory(compiler)
add_subdirectory(runtime)
add_subdirectory(project)
add_subdirectory(cli)
add_subdirectory(api)
add_subdirectory(language)
add_subdirectory(property)
