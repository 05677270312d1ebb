add_test(NAME Packaging.ThePressRunsOutsideTheCheckout COMMAND ${PROJECT_SOURCE_DIR}/scripts/check-installation
                                                               ${PROJECT_BINARY_DIR})
add_test(NAME Packaging.ManualPagesAndCompletionFollowTheHelp COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/help_test.sh
                                                                      ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
set_tests_properties(Packaging.ThePressRunsOutsideTheCheckout Packaging.ManualPagesAndCompletionFollowTheHelp
                     PROPERTIES TIMEOUT 300)
