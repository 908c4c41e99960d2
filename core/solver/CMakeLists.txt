# The planner is too slow to use or test unoptimised, whatever the build type.
add_compile_options(-O2)

cutplan_subfolders()
cutplan_library(core_solver solver_search)
