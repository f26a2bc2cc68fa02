find_package(benchmark REQUIRED)

add_executable(benchmarks inner_loops.cpp jobs.cpp reach_stages.cpp main.cpp)
set_source_files_properties(inner_loops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(benchmarks PRIVATE .)
target_compile_definitions(benchmarks PRIVATE BURSTCODE_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(benchmarks PRIVATE
  burstcode burstcode_internals benchmark::benchmark fmt::fmt hwy::hwy ZLIB::ZLIB)

add_executable(cost_samples cost_samples.cpp)
target_link_libraries(cost_samples PRIVATE burstcode burstcode_internals fmt::fmt)

if(BURSTCODE_OLDEST_PTX)
  add_executable(measure_slice gpu/measure_slice.cpp)
  target_link_libraries(measure_slice PRIVATE simulated_burstcode)
  if(BURSTCODE_TESTS)
    find_package(Python3 REQUIRED COMPONENTS Interpreter)
    add_test(NAME estimate COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/gpu/estimate.py
      $<TARGET_FILE:measure_slice> 6 --catalogue ${PROJECT_SOURCE_DIR}/data/catalogue)
    set_tests_properties(estimate PROPERTIES ENVIRONMENT PTXSIM_ARCH=${BURSTCODE_OLDEST_PTX})
  endif()
endif()

if(BURSTCODE_PYTHON)
  target_compile_definitions(benchmarks PRIVATE
    BURSTCODE_PYTHON="${Python_EXECUTABLE}" BURSTCODE_BENCH_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
endif()
