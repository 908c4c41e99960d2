# The ordinary build only compiles the targets, so that they stay in step. tests/fuzz/run builds them into a program.
cutplan_library(fuzz_targets adapter_cutlist adapter_json adapter_messages adapter_report PkgConfig::libzip)

if(CUTPLAN_SANITIZE MATCHES "fuzzer-no-link")
  add_executable(cutplan_fuzz entry.cpp)
  target_link_libraries(cutplan_fuzz PRIVATE fuzz_targets)
  target_link_options(cutplan_fuzz PRIVATE -fsanitize=fuzzer)
else()
  target_compile_options(fuzz_targets PRIVATE -O0)
endif()
