file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(daemon_benchmark EXCLUDE_FROM_ALL ${sources})
target_link_libraries(daemon_benchmark PRIVATE adapter_mqtt adapter_sqlite test_support CLI11::CLI11 fmt::fmt
                                               PahoMqttCpp::paho-mqttpp3)
