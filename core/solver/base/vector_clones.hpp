#pragma once

// Compiles a function for each width of vector, and picks one at run time. Sanitizers start too late for that choice.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define CUTPLAN_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define CUTPLAN_VECTOR_CLONES
#endif
