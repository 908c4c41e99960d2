cutplan_library(adapter_mqtt core_model Threads::Threads)
target_link_libraries(adapter_mqtt PRIVATE PahoMqttCpp::paho-mqttpp3 OpenSSL::SSL ${CMAKE_DL_LIBS})
# Paho must find the definitions in failed_writes.cpp, though nothing of ours calls them.
foreach(function writev SSL_write)
  target_link_options(adapter_mqtt INTERFACE LINKER:-u,${function} LINKER:--export-dynamic-symbol=${function})
endforeach()
