add_executable(daemon_benchmark EXCLUDE_FROM_ALL bare_client.cpp footprint.cpp main.cpp speed.cpp workload.cpp)
target_link_libraries(daemon_benchmark PRIVATE adapter_mqtt adapter_sqlite test_support fmt::fmt
                                               PahoMqttCpp::paho-mqttpp3)
cutplan_embed(daemon_benchmark history_filling ${PROJECT_SOURCE_DIR}/tests/benchmarks/history/million_lines.sql)
