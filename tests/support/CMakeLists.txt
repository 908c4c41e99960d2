pkg_check_modules(libmosquitto REQUIRED IMPORTED_TARGET libmosquitto)
find_program(MOSQUITTO_PROGRAM mosquitto PATHS /usr/sbin /usr/local/sbin REQUIRED)

cutplan_library(test_support nlohmann_json::nlohmann_json Threads::Threads)
target_link_libraries(test_support PRIVATE PkgConfig::libmosquitto)
target_compile_definitions(test_support PRIVATE CUTPLAN_PROGRAM="${PROJECT_BINARY_DIR}/cutplan"
                                                MOSQUITTO_PROGRAM="${MOSQUITTO_PROGRAM}"
                                                TSAN_SUPPRESSIONS="${CMAKE_CURRENT_SOURCE_DIR}/tsan.supp")
target_compile_options(test_support PRIVATE -O0)
add_dependencies(test_support cutplan)
