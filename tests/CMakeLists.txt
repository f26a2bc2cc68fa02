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
  cmake_parse_arguments(PARSE_ARGV 1 given "" VARIANT ENVIRONMENT)
  foreach(group IN LISTS given_UNPARSED_ARGUMENTS)
    string(JOIN . name ${program} ${group} ${given_VARIANT})
    add_test(NAME ${name} COMMAND ${program} --gtest_filter=*${group}.*)
    set_tests_properties(${name} PROPERTIES
      TIMEOUT 900 ENVIRONMENT "${given_ENVIRONMENT}"
      SKIP_REGULAR_EXPRESSION "PASSED  . 0 tests.*SKIPPED" FAIL_REGULAR_EXPRESSION "Running 0 tests")
  endforeach()
endfunction()

add_executable(library_tests
  analysis_test.cpp atomic_file_test.cpp channel_test.cpp code_file_test.cpp codec_test.cpp
  cores_test.cpp design_test.cpp factoring_test.cpp filter_test.cpp frame_test.cpp
  longest_test.cpp paper_test.cpp reading_test.cpp repair_test.cpp request_test.cpp search_test.cpp
  stream_test.cpp verifier_test.cpp)
target_link_libraries(library_tests PRIVATE test_support burstcode)
target_compile_options(library_tests PRIVATE -O0)
add_groups(library_tests
  Filter Catalogue Longest Search Design Pass Machine Cores Paper Verifier Bounds Check Profile
  Notation CodeFile Codec Stream Frames Repairs Channel Factoring Files Requests)

add_executable(find_records catalogue/find_records.cpp)
target_link_libraries(find_records PRIVATE burstcode burstcode_internals fmt::fmt)
add_executable(recheck_catalogue catalogue/recheck.cpp)
target_link_libraries(recheck_catalogue PRIVATE burstcode burstcode_internals fmt::fmt)
add_test(NAME recheck_catalogue COMMAND recheck_catalogue 17 17 1 1)
add_executable(recheck_longest catalogue/recheck_longest.cpp)
target_link_libraries(recheck_longest PRIVATE burstcode burstcode_internals fmt::fmt)
add_test(NAME recheck_longest.whole COMMAND recheck_longest 19 7)
add_test(NAME recheck_longest.slices COMMAND recheck_longest 33 16)
add_test(NAME find_records COMMAND find_records 10 5)
set_tests_properties(find_records PROPERTIES PASS_REGULAR_EXPRESSION "\n10,5,27,0x4ED\n$")

add_library(gpu_cases OBJECT gpu_test.cpp)
target_link_libraries(gpu_cases PRIVATE test_support)
target_compile_options(gpu_cases PRIVATE -O0)
add_executable(device_tests)
target_link_libraries(device_tests PRIVATE gpu_cases test_support burstcode)
add_groups(device_tests GpuFilter GpuLimits GpuWall GpuPipeline)

# Only PTX is simulated, so a build with native code alone has nothing to run.
if(BURSTCODE_OLDEST_PTX)
  add_executable(simulated_tests gpu_failure_test.cpp gpu_effort_test.cpp gpu_kernel_test.cpp)
  target_include_directories(simulated_tests SYSTEM PRIVATE ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
  target_compile_options(simulated_tests PRIVATE -O0)
  target_link_libraries(simulated_tests PRIVATE gpu_cases test_support simulated_burstcode)
  # A small device, so that each warp has many turns. The newest PTX and the oldest are both run.
  add_groups(simulated_tests GpuFilter GpuLimits GpuWall GpuPipeline GpuFailure GpuEffort GpuKernels
    ENVIRONMENT PTXSIM_SMS=2 PTXSIM_ARCH=${BURSTCODE_OLDEST_PTX})
  add_groups(simulated_tests GpuFilter GpuWall GpuPipeline VARIANT backwards
    ENVIRONMENT PTXSIM_SMS=3 PTXSIM_ARCH=${BURSTCODE_NEWEST_PTX} PTXSIM_DEVICES=2 PTXSIM_BACKWARDS=1
      PTXSIM_RESIDENT_BLOCKS=40 PTXSIM_EAGER=1 PTXSIM_SEED=1)
  set_tests_properties(simulated_tests.GpuFilter simulated_tests.GpuLimits PROPERTIES COST 30)

  add_executable(burstcode-simulated $<TARGET_OBJECTS:burstcode_main>)
  target_link_libraries(burstcode-simulated PRIVATE burstcode_cli simulated_burstcode)
  if(TARGET burstcode_ranks)
    add_executable(burstcode-mpi-simulated)
    target_link_libraries(burstcode-mpi-simulated PRIVATE burstcode_ranks burstcode_cli simulated_burstcode)
  endif()
endif()

# The commands, as a user runs them.
file(GLOB command_tests CONFIGURE_DEPENDS commands/test_*.py)
foreach(file IN LISTS command_tests)
  cmake_path(GET file STEM name)
  add_test(NAME commands.${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/commands)
  set_tests_properties(commands.${name} PROPERTIES
    TIMEOUT 900 ENVIRONMENT "BURSTCODE_BUILD=${PROJECT_BINARY_DIR};BURSTCODE_SANITIZE=${BURSTCODE_SANITIZE};PTXSIM_ARCH=${BURSTCODE_OLDEST_PTX}")
endforeach()

if(BURSTCODE_PYTHON)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m unittest -v test_package
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
  add_test(NAME axi COMMAND ${Python_EXECUTABLE} -B -m unittest -v test_axi
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/axi)
  set_tests_properties(python axi PROPERTIES
    TIMEOUT 900 ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BURSTCODE_BUILD=${PROJECT_BINARY_DIR}")
endif()

# Started first, so that the run does not end with one of them alone.
set_tests_properties(commands.test_gpu commands.test_mpi commands.test_checkpoints library_tests.Filter PROPERTIES COST 20)
