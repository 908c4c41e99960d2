find_package(date REQUIRED)

cutplan_library(adapter_zones core_model)
target_link_libraries(adapter_zones PRIVATE date::date-tz)
