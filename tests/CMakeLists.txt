find_package(GTest REQUIRED)
include(GoogleTest)

# cutplan_tests(NAME [LIBRARY...]): the sources of the current folder as one GoogleTest program.
function(cutplan_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE ${PROJECT_BINARY_DIR}/include/tests-layer)
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE CUTPLAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                             CUTPLAN_BINARY="${PROJECT_BINARY_DIR}/cutplan")
  # Test bodies spend their time in the code under test; optimising them only slows the build.
  target_compile_options(${name} PRIVATE -O0)
  if(CUTPLAN_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC takes a source that a unity file includes for a header, and so objects to its file-local fixtures.
    target_compile_options(${name} PRIVATE -Wno-subobject-linkage)
  endif()
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300 LABELS ${name})
endfunction()

cutplan_subfolders()
