find_library(zint_library zint REQUIRED)

cutplan_library(adapter_labels core_shop)
target_link_libraries(adapter_labels PRIVATE adapter_messages adapter_report fmt::fmt ${zint_library})
