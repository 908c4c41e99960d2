find_file(FAKETIME_LIBRARY libfaketimeMT.so.1 PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/faketime /usr/lib/faketime)

cutplan_tests(faults_tests test_support)
# libfaketime and the sanitizers both replace the clock functions, and hang together.
if(FAKETIME_LIBRARY AND NOT CUTPLAN_SANITIZE)
  target_compile_definitions(faults_tests PRIVATE FAKETIME_LIBRARY="${FAKETIME_LIBRARY}")
endif()
