# A unit of its own, as Asio and Beast take long to compile.
cutplan_library(adapter_http_server core_model Threads::Threads)
target_link_libraries(adapter_http_server PRIVATE Boost::headers fmt::fmt OpenSSL::SSL)
