if(BURSTCODE_FUZZERS)
  foreach(reader polynomial code_file)
    add_executable(fuzz_${reader} fuzz/fuzz_${reader}.cpp)
    target_link_libraries(fuzz_${reader} PRIVATE burstcode)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
if(NOT BURSTCODE_TESTS)
  return()
endif()

find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Tests name only the members of an options struct that matter to them. They are compiled with
# less optimisation than the library, which saves more time than it costs.
add_compile_options(-Wno-missing-field-initializers -O1)

add_library(test_support OBJECT support/oracles.cpp support/filter_cases.cpp)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC BURSTCODE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC burstcode_internals GTest::gtest_main)

# One CTest test for each group, since the tests of a group share their costly right answers.
function(add_groups program)
  foreach(group IN LISTS ARGN)
    add_test(NAME ${program}.${group} COMMAND ${program} --gtest_filter=*${group}.*)
    set_tests_properties(${program}.${group} PROPERTIES
      TIMEOUT 900 SKIP_REGULAR_EXPRESSION "PASSED  . 0 tests.*SKIPPED" FAIL_REGULAR_EXPRESSION "Running 0 tests")
  endforeach()
endfunction()

add_executable(library_tests
  analysis_test.cpp codec_test.cpp filter_test.cpp paper_test.cpp reading_test.cpp search_test.cpp
  verifier_test.cpp)
target_link_libraries(library_tests PRIVATE test_support burstcode)
target_compile_options(library_tests PRIVATE -O0)
add_groups(library_tests
  Filter Catalogue Search Design Pass Machine Paper Verifier Bounds Check Profile Notation CodeFile
  Codec Stream)

add_library(gpu_cases OBJECT gpu_test.cpp)
target_link_libraries(gpu_cases PRIVATE test_support)
target_compile_options(gpu_cases PRIVATE -O0)
add_executable(device_tests)
target_link_libraries(device_tests PRIVATE gpu_cases test_support burstcode)
add_groups(device_tests GpuFilter GpuPipeline)

# The emulator needs Thrust's headers, but no CUDA: the toolkit's, or else Debian's libthrust-dev.
find_path(BURSTCODE_THRUST_DIR thrust/sort.h HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl)
if(BURSTCODE_THRUST_DIR)
  add_library(emulated_burstcode STATIC emulator/emulated_backend.cpp emulator/emulator.cpp)
  target_include_directories(emulated_burstcode PUBLIC emulator)
  target_include_directories(emulated_burstcode SYSTEM PRIVATE ${BURSTCODE_THRUST_DIR})
  target_compile_definitions(emulated_burstcode PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_link_libraries(emulated_burstcode PUBLIC burstcode_host)
  if(BURSTCODE_SANITIZE MATCHES undefined)
    # Thrust picks its back end through a null pointer to an empty tag (thrust/detail/reference.h).
    target_compile_options(emulated_burstcode PRIVATE -fno-sanitize=null)
  endif()

  add_executable(emulator_tests gpu_failure_test.cpp)
  target_link_libraries(emulator_tests PRIVATE gpu_cases test_support emulated_burstcode)
  add_groups(emulator_tests GpuFilter GpuPipeline EmulatedGpu)
  set_tests_properties(emulator_tests.GpuFilter PROPERTIES COST 20)

  add_executable(burstcode-emulated $<TARGET_OBJECTS:burstcode_main>)
  target_link_libraries(burstcode-emulated PRIVATE burstcode_cli emulated_burstcode)
  if(TARGET burstcode_ranks)
    add_executable(burstcode-mpi-emulated)
    target_link_libraries(burstcode-mpi-emulated PRIVATE burstcode_ranks burstcode_cli emulated_burstcode)
  endif()
else()
  message(WARNING "Thrust was not found, so the kernels are not tested on the emulator")
endif()

# The commands, as a user runs them.
file(GLOB command_tests CONFIGURE_DEPENDS commands/test_*.py)
foreach(file IN LISTS command_tests)
  cmake_path(GET file STEM name)
  add_test(NAME commands.${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/commands)
  set_tests_properties(commands.${name} PROPERTIES
    TIMEOUT 900 ENVIRONMENT "BURSTCODE_BUILD=${PROJECT_BINARY_DIR};BURSTCODE_SANITIZE=${BURSTCODE_SANITIZE}")
endforeach()

# Started first, so that the run does not end with one of them alone.
set_tests_properties(commands.test_mpi commands.test_checkpoints library_tests.Filter PROPERTIES COST 20)
