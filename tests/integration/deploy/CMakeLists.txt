cutplan_tests(deploy_tests test_support)
target_compile_definitions(deploy_tests PRIVATE CUTPLAN_BUILD_DIR="${PROJECT_BINARY_DIR}" CMAKE_PROGRAM="${CMAKE_COMMAND}"
                                                CPACK_PROGRAM="${CMAKE_CPACK_COMMAND}")
