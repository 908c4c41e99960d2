add_subdirectory(server)

cutplan_library(adapter_http core_shop adapter_http_server)
target_link_libraries(adapter_http PRIVATE adapter_config adapter_cutlist adapter_history adapter_messages
                      adapter_schedule adapter_users fmt::fmt)
target_compile_definitions(adapter_http PRIVATE CUTPLAN_VERSION="${PROJECT_VERSION}")
file(GLOB assets CONFIGURE_DEPENDS assets/*)
cutplan_embed(adapter_http page_assets ${assets})
