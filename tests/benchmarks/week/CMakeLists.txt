add_executable(week_benchmark main.cpp pool_rule.cpp shop_rule.cpp week.cpp)
target_include_directories(week_benchmark PRIVATE ${PROJECT_BINARY_DIR}/include/tests-layer)
target_link_libraries(week_benchmark PRIVATE adapter_sqlite adapter_lp fmt::fmt)
