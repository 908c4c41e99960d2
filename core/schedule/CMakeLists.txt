# The scheduler is too slow to use or test unoptimised, whatever the build type.
add_compile_options(-O2)

cutplan_subfolders()
cutplan_library(core_schedule schedule_opening schedule_search Threads::Threads)
