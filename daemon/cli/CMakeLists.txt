add_library(daemon_cli INTERFACE)
target_include_directories(daemon_cli INTERFACE ${PROJECT_BINARY_DIR}/include/daemon-layer)
target_compile_definitions(daemon_cli INTERFACE CUTPLAN_VERSION="${PROJECT_VERSION}")
target_link_libraries(daemon_cli INTERFACE core_model CLI11::CLI11)
