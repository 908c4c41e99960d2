add_executable(schedule_benchmark main.cpp)
target_link_libraries(schedule_benchmark PRIVATE core_schedule adapter_lp fmt::fmt)
