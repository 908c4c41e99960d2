cutplan_library(brute_force core_model)
target_compile_options(brute_force PRIVATE -O2)
