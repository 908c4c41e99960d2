# The planner is too slow to use or test unoptimised, whatever the build type. At -O2 alone, GCC vectorises only the
# loops whose length it knows.
add_compile_options(-O2 -ftree-vectorize)

cutplan_subfolders()
cutplan_library(core_solver solver_fewer_patterns)
