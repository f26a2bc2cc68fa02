find_package(benchmark REQUIRED)

add_executable(benchmarks jobs.cpp main.cpp)
target_compile_definitions(benchmarks PRIVATE BURSTCODE_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(benchmarks PRIVATE burstcode benchmark::benchmark fmt::fmt ZLIB::ZLIB)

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
