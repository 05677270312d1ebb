# scripts/lint uses these packages too.
takt_npm_install(${CMAKE_CURRENT_BINARY_DIR} --include=dev)

set(unit_tests chart_layout source_pieces trend_samples variable_tree)
set(browser_tests access press staleness text trends variables)

set(tests ${unit_tests} ${browser_tests})
list(TRANSFORM tests REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/\\0_test.ts" OUTPUT_VARIABLE entries)
list(TRANSFORM tests REPLACE ".+" "${CMAKE_CURRENT_BINARY_DIR}/\\0_test.js" OUTPUT_VARIABLE outputs)
file(GLOB sources CONFIGURE_DEPENDS *.ts)
file(GLOB_RECURSE tested CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/console/src/*.ts)
add_custom_command(
  OUTPUT ${outputs}
  COMMAND ${NODE} node_modules/esbuild/bin/esbuild ${entries} --bundle --platform=node --format=esm --target=node18
          --packages=external --sourcemap=inline --log-level=warning --outdir=.
  DEPENDS ${sources} ${tested} ${CMAKE_CURRENT_BINARY_DIR}/installed
  COMMENT "Bundling the console's tests"
  VERBATIM)
add_custom_target(console_tests ALL DEPENDS ${outputs})

foreach(name IN LISTS tests)
  add_test(
    NAME Console.${name}
    COMMAND ${NODE} --enable-source-maps ${CMAKE_CURRENT_BINARY_DIR}/${name}_test.js
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Console.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT TAKT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
# A browser and a controller keep two cores busy.
list(TRANSFORM browser_tests PREPEND Console.)
set_tests_properties(${browser_tests} PROPERTIES PROCESSORS 2)
