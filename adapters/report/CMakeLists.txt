cutplan_library(adapter_report core_model)
target_link_libraries(adapter_report PRIVATE fmt::fmt)
cutplan_embed(adapter_report sheet_style ${CMAKE_CURRENT_SOURCE_DIR}/cut_sheet.css)
