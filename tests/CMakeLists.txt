if(BURSTCODE_FUZZERS)
  foreach(reader polynomial code_file trace frames)
    add_executable(fuzz_${reader} fuzz/fuzz_${reader}.cpp)
    target_link_libraries(fuzz_${reader} PRIVATE burstcode burstcode_internals)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
if(NOT BURSTCODE_TESTS)
  return()
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)

# GoogleTest may be a shared library, and a program must not have a second C++ runtime beside that.
get_directory_property(link_options LINK_OPTIONS)
list(REMOVE_ITEM link_options -static-libstdc++ -static-libgcc)
set_directory_properties(PROPERTIES LINK_OPTIONS "${link_options}")

# Tests name only the members of an options struct that matter to them. They are compiled with
# less optimisation than the library, which saves more time than it costs.
add_compile_options(-Wno-missing-field-initializers -O1)

add_library(test_support OBJECT support/filter_cases.cpp support/oracles.cpp support/scattered_oracle.cpp)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC BURSTCODE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC burstcode_internals GTest::gtest_main)

include(FindSuites.cmake)

# Every NAME_test.cpp is found. Those in kernels/ need a GPU or the simulator. The searcher's are
# linked with nothing else, so this program fails to build if the searcher comes to need a tool.
file(GLOB tool_files CONFIGURE_DEPENDS */*_test.cpp)
list(FILTER tool_files EXCLUDE REGEX "/kernels/[^/]*$")
set(searcher_files ${tool_files})
list(FILTER searcher_files INCLUDE REGEX "/(system|math|filters|engine|machine|catalogue|search)/[^/]*$")
list(REMOVE_ITEM tool_files ${searcher_files})
add_executable(searcher_tests ${searcher_files})
target_link_libraries(searcher_tests PRIVATE burstcode_common burstcode_searcher burstcode_gpu test_support
  $<$<BOOL:${BURSTCODE_HAS_CUDA}>:burstcode::cudart_static>)
add_executable(tool_tests ${tool_files})
target_link_libraries(tool_tests PRIVATE test_support burstcode_commands burstcode)
target_compile_options(searcher_tests PRIVATE -O0)
target_compile_options(tool_tests PRIVATE -O0)
add_suites(searcher_tests FILES ${searcher_files})
add_suites(tool_tests FILES ${tool_files})

file(GLOB simulated_files CONFIGURE_DEPENDS kernels/simulated_*_test.cpp)
file(GLOB device_files CONFIGURE_DEPENDS kernels/*_test.cpp)
list(REMOVE_ITEM device_files ${simulated_files})
add_library(gpu_cases OBJECT ${device_files})
target_link_libraries(gpu_cases PRIVATE test_support)
target_compile_options(gpu_cases PRIVATE -O0)
add_executable(device_tests)
target_link_libraries(device_tests PRIVATE gpu_cases test_support burstcode)
add_suites(device_tests FILES ${device_files} VARIANT device)

# Only PTX is simulated, so a build with native code alone has nothing to run.
if(BURSTCODE_OLDEST_PTX)
  add_executable(simulated_tests ${simulated_files})
  target_include_directories(simulated_tests SYSTEM PRIVATE ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
  target_compile_options(simulated_tests PRIVATE -O0)
  target_link_libraries(simulated_tests PRIVATE gpu_cases test_support simulated_burstcode)
  # A small device, so that each warp has many turns. The newest PTX and the oldest are both run.
  add_suites(simulated_tests FILES ${device_files} ${simulated_files}
    ENVIRONMENT PTXSIM_SMS=2 PTXSIM_ARCH=${BURSTCODE_OLDEST_PTX})
  add_suites(simulated_tests FILES ${device_files} VARIANT backwards SLOW EXCEPT GpuLimits
    ENVIRONMENT PTXSIM_SMS=3 PTXSIM_ARCH=${BURSTCODE_NEWEST_PTX} PTXSIM_DEVICES=2 PTXSIM_BACKWARDS=1
      PTXSIM_RESIDENT_BLOCKS=40 PTXSIM_EAGER=1 PTXSIM_SEED=1)

  # With burstcode-simulated, it stands in for the bundle's programs in a trial of gpu-report.
  add_executable(device_tests_simulated)
  target_link_libraries(device_tests_simulated PRIVATE gpu_cases test_support simulated_burstcode)
  add_executable(burstcode-simulated $<TARGET_OBJECTS:burstcode_main>)
  target_link_libraries(burstcode-simulated PRIVATE burstcode_cli burstcode_commands simulated_burstcode)
  if(TARGET burstcode_ranks)
    add_executable(burstcode-mpi-simulated)
    target_link_libraries(burstcode-mpi-simulated PRIVATE burstcode_ranks burstcode_cli burstcode_commands simulated_burstcode)
  endif()
endif()

# Every test_NAME.py is found. They run the commands as a user does, or in python/ the package.
file(GLOB package_files CONFIGURE_DEPENDS python/test_*.py)
file(GLOB command_files CONFIGURE_DEPENDS */test_*.py)
list(REMOVE_ITEM command_files ${package_files})
add_suites(${Python3_EXECUTABLE} FILES ${command_files}
  ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support BURSTCODE_BUILD=${PROJECT_BINARY_DIR}
    BURSTCODE_SANITIZE=${BURSTCODE_SANITIZE} PTXSIM_ARCH=${BURSTCODE_OLDEST_PTX})
if(BURSTCODE_PYTHON)
  add_suites(${Python_EXECUTABLE} FILES ${package_files}
    ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python BURSTCODE_BUILD=${PROJECT_BINARY_DIR})
endif()

# Its test builds it as a user does. This target lets the linter find it.
add_executable(recheck EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/recheck.cpp)
target_compile_options(recheck PRIVATE -Wno-psabi)

# The programs behind scripts/catalogue.
add_executable(find_records catalogue/find_records.cpp)
add_executable(recheck_longest catalogue/recheck_longest.cpp catalogue/vector_walk.cpp)
set_source_files_properties(catalogue/vector_walk.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(recheck_longest PRIVATE .)
target_link_libraries(recheck_longest PRIVATE hwy::hwy)
foreach(tool find_records recheck_longest)
  target_link_libraries(${tool} PRIVATE burstcode burstcode_internals fmt::fmt)
endforeach()
add_test(NAME catalogue.recheck_longest COMMAND recheck_longest 19 7)
add_test(NAME catalogue.find_records COMMAND find_records 10 5)
set_tests_properties(catalogue.find_records PROPERTIES PASS_REGULAR_EXPRESSION "\n10,5,27,0x4ED\n$")
