cutplan_library(core_model)
