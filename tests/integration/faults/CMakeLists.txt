find_file(FAKETIME_LIBRARY libfaketimeMT.so.1 PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/faketime /usr/lib/faketime)

cutplan_tests(faults_tests test_support)
# libfaketime and the sanitizers both replace the clock functions, and hang together.
if(FAKETIME_LIBRARY AND NOT CUTPLAN_SANITIZE)
  target_compile_definitions(faults_tests PRIVATE FAKETIME_LIBRARY="${FAKETIME_LIBRARY}")
endif()

# Libraries that the tests preload into the daemon.
foreach(library broken_links power_loss true_timers)
  add_library(${library} MODULE preload/${library}.cpp)
  target_link_libraries(${library} PRIVATE ${CMAKE_DL_LIBS})
  target_compile_options(${library} PRIVATE -O0)
  string(TOUPPER ${library}_LIBRARY macro)
  target_compile_definitions(faults_tests PRIVATE ${macro}="$<TARGET_FILE:${library}>")
  add_dependencies(faults_tests ${library})
endforeach()
target_link_libraries(broken_links PRIVATE OpenSSL::SSL)
