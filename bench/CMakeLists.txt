find_package(benchmark REQUIRED)

add_executable(benchmarks inner_loops.cpp jobs.cpp main.cpp)
set_source_files_properties(inner_loops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(benchmarks PRIVATE .)
target_compile_definitions(benchmarks PRIVATE BURSTCODE_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(benchmarks PRIVATE
  burstcode burstcode_internals benchmark::benchmark fmt::fmt hwy::hwy ZLIB::ZLIB)
