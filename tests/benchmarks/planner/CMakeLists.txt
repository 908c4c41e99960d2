file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(planner_benchmark ${sources})
target_include_directories(planner_benchmark PRIVATE ${PROJECT_BINARY_DIR}/include/tests-layer)
target_link_libraries(planner_benchmark PRIVATE adapter_json adapter_lp CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
# The time goes to the planner, which has its own flags.
target_compile_options(planner_benchmark PRIVATE -O0)
