find_program(NODE node REQUIRED)
find_program(NPM npm REQUIRED)

# takt_npm_install(FOLDER option...) installs what package-lock.json pins into FOLDER, and then makes FOLDER/installed.
# npm works on copies, so that nothing is written among the sources. No package's install script runs.
function(takt_npm_install folder)
  set(manifests ${PROJECT_SOURCE_DIR}/console/package.json ${PROJECT_SOURCE_DIR}/console/package-lock.json)
  add_custom_command(
    OUTPUT ${folder}/installed
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${CMAKE_COMMAND} -E rm -f ${folder}/installed ${folder}/package.json ${folder}/package-lock.json
    COMMAND ${CMAKE_COMMAND} -E copy ${manifests} ${folder}
    COMMAND ${CMAKE_COMMAND} -E chdir ${folder} ${NPM} ci --ignore-scripts --prefer-offline --no-audit --no-fund
            --no-update-notifier --loglevel=error ${ARGN}
    COMMAND ${CMAKE_COMMAND} -E touch ${folder}/installed
    DEPENDS ${manifests}
    COMMENT "Installing npm packages in ${folder}"
    VERBATIM)
endfunction()

set(libraries ${CMAKE_CURRENT_BINARY_DIR}/libraries)
takt_npm_install(${libraries} --omit=dev)

set(site ${CMAKE_CURRENT_BINARY_DIR}/site)
set(files index.html icon.svg console.js console.css licences.txt)
list(TRANSFORM files PREPEND ${site}/ OUTPUT_VARIABLE outputs)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* static/*)
add_custom_command(
  OUTPUT ${outputs}
  COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/bundle.js ${libraries} ${site}
  DEPENDS ${sources} bundle.js tsconfig.json ${libraries}/installed
  COMMENT "Bundling the console"
  VERBATIM)

takt_library(takt_console)
takt_embed(takt_console takt::console::files FOLDER ${site} ${files})
