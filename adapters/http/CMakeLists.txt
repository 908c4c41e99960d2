cutplan_library(adapter_http core_shop Boost::headers fmt::fmt Threads::Threads)
target_compile_definitions(adapter_http PRIVATE CUTPLAN_VERSION="${PROJECT_VERSION}")
