include(GNUInstallDirs)

install(TARGETS takt COMPONENT tools)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC COMPONENT tools USE_SOURCE_PERMISSIONS)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC COMPONENT tools)
install(FILES takt.bash RENAME takt DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT tools)

install(TARGETS taktd COMPONENT runtime)
install(FILES takt.bash RENAME taktd DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT runtime)
# systemd looks below lib, whatever the folder for libraries is.
install(FILES takt.sysusers RENAME takt.conf DESTINATION lib/sysusers.d COMPONENT runtime)

configure_file(made_at_installation.cmake.in made_at_installation.cmake @ONLY)
set(include_functions "include(\"${CMAKE_CURRENT_BINARY_DIR}/made_at_installation.cmake\")")
install(CODE "${include_functions}\ninstall_manual(\"$<TARGET_FILE:takt>\" 1)\ninstall_copyright(takt)" COMPONENT tools)
install(CODE "${include_functions}\ninstall_manual(\"$<TARGET_FILE:taktd>\" 8)\ninstall_copyright(takt-runtime)\ninstall_unit()"
        COMPONENT runtime)

set(TAKT_MAINTAINER "Takt <root@localhost>" CACHE STRING "Whom the Debian packages name as their maintainer")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT ${TAKT_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "IEC 61131-3 PLC for Linux")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                                                WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_TOOLS_PACKAGE_NAME takt)
set(CPACK_DEBIAN_TOOLS_DESCRIPTION "The tools: takt compiles, tests and runs programs in ST, IL, SFC, LD and FBD,
loads them onto controllers, and commissions PROFIBUS and Modbus devices.")
set(CPACK_DEBIAN_TOOLS_PACKAGE_SUGGESTS "takt-runtime, graphviz, bash-completion")

set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME takt-runtime)
set(CPACK_DEBIAN_RUNTIME_DESCRIPTION "The controller: taktd runs compiled programs in real time against PROFIBUS,
Modbus and MQTT devices, and serves an API and a web console.")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_DEPENDS "systemd | systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SUGGESTS "takt, curl, ca-certificates")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_RUNTIME_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
include(CPack)
