cutplan_library(solver_stock solver_base)
# At -O2, GCC vectorises only the loops whose length it knows.
target_compile_options(solver_stock PRIVATE -ftree-vectorize)
