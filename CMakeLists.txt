cmake_minimum_required(VERSION 3.25)
project(burstcode
  VERSION 1.0.0
  DESCRIPTION "Optimal shortened cyclic single-burst-correcting codes"
  LANGUAGES C CXX)

set(BURSTCODE_CUDA AUTO CACHE STRING "Build the CUDA backend: AUTO, ON or OFF")
set(BURSTCODE_MPI AUTO CACHE STRING "Build burstcode-mpi: AUTO, ON or OFF")
set(BURSTCODE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
option(BURSTCODE_COMMAND "Build the burstcode command" ${PROJECT_IS_TOP_LEVEL})
option(BURSTCODE_TESTS "Build the tests and the example" OFF)
option(BURSTCODE_BENCHMARKS "Build the benchmarks" OFF)
option(BURSTCODE_FUZZERS "Build the libFuzzer programs; needs Clang" OFF)
option(BURSTCODE_WERROR "Make compiler warnings errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)

add_subdirectory(kernels)
add_subdirectory(host)
include(cmake/Install.cmake)

if(BURSTCODE_TESTS)
  enable_testing()
  add_subdirectory(examples)
endif()
if(BURSTCODE_TESTS OR BURSTCODE_FUZZERS)
  add_subdirectory(tests)
endif()
if(BURSTCODE_BENCHMARKS)
  add_subdirectory(bench)
endif()
