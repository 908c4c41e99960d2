cmake_minimum_required(VERSION 3.25)
project(cutplan VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Plans the cutting of bars, tubes and rolls, and drives the machines over MQTT")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(CUTPLAN_TESTS "Build the tests and benchmarks" ON)
option(CUTPLAN_UNITY "Compile each folder as one unit: a quicker first build, slower rebuilds" ON)
option(CUTPLAN_WERROR "Treat compiler warnings as errors" OFF)
set(CUTPLAN_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize: 'address,undefined' or 'thread'")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${CUTPLAN_WERROR})
set(CMAKE_UNITY_BUILD ${CUTPLAN_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Fused multiply-add would let the same input give different plans on different processors.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(CUTPLAN_SANITIZE)
  add_compile_options(-fsanitize=${CUTPLAN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CUTPLAN_SANITIZE})
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Boost 1.81 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PahoMqttCpp REQUIRED)
find_package(spdlog REQUIRED)

# Each layer gets an include directory that holds a link to that layer alone. A target sees the layers that it links,
# so an include against the direction daemon -> adapters -> core does not compile.
foreach(layer core adapters daemon tests)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/${layer}-layer)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${layer} ${PROJECT_BINARY_DIR}/include/${layer}-layer/${layer} SYMBOLIC)
endforeach()

# cutplan_library(NAME [LIBRARY...]): the sources of the current folder as one static library.
function(cutplan_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REGEX MATCH "^[a-z]+" layer ${folder})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_BINARY_DIR}/include/${layer}-layer)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

# cutplan_embed(TARGET NAME FILE...): compiles text files in. "embedded/NAME.hpp" then defines cutplan::embedded::NAME,
# an array of (file name, content) pairs.
function(cutplan_embed target name)
  set(rows "")
  foreach(file ${ARGN})
    file(READ ${file} content)
    cmake_path(GET file FILENAME base)
    string(APPEND rows "    std::pair{\"${base}\"sv, R\"embedded(${content})embedded\"sv},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()
  set(folder ${PROJECT_BINARY_DIR}/generated/${target})
  file(WRITE ${folder}/${name}.new
       "#pragma once\n#include <array>\n#include <string_view>\n#include <utility>\nnamespace cutplan::embedded {\n"
       "using std::string_view_literals::operator\"\"sv;\ninline constexpr std::array ${name}{\n${rows}};\n}\n")
  file(MAKE_DIRECTORY ${folder}/embedded)
  file(COPY_FILE ${folder}/${name}.new ${folder}/embedded/${name}.hpp ONLY_IF_DIFFERENT)
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()

# cutplan_subfolders(): adds every folder below the current one that has a CMakeLists.txt.
function(cutplan_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list ${lists})
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

add_subdirectory(core)
add_subdirectory(adapters)
add_subdirectory(daemon)
if(CUTPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(systemd/install.cmake OPTIONAL)
