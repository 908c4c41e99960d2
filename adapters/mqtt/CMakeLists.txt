cutplan_library(adapter_mqtt core_model Threads::Threads)
target_link_libraries(adapter_mqtt PRIVATE PahoMqttCpp::paho-mqttpp3 OpenSSL::SSL)
