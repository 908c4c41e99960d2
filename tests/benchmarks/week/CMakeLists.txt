add_executable(week_benchmark EXCLUDE_FROM_ALL main.cpp list_rules.cpp shop_rule.cpp week.cpp)
target_include_directories(week_benchmark PRIVATE ${PROJECT_BINARY_DIR}/include/tests-layer)
target_link_libraries(week_benchmark PRIVATE adapter_sqlite adapter_lp fmt::fmt)
