find_path(VALIJSON_INCLUDE_DIR valijson/validator.hpp REQUIRED)

cutplan_tests(clients_tests test_support)
target_include_directories(clients_tests SYSTEM PRIVATE ${VALIJSON_INCLUDE_DIR})
