pkg_check_modules(libsystemd REQUIRED IMPORTED_TARGET libsystemd)

cutplan_library(daemon_serve daemon_cli daemon_drop)
target_link_libraries(daemon_serve PRIVATE adapter_config adapter_http adapter_lp adapter_messages adapter_mqtt
                                           adapter_sqlite Boost::headers spdlog::spdlog PkgConfig::libsystemd)
