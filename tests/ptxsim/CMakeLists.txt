find_library(BURSTCODE_LIB_zstd zstd REQUIRED)
find_library(BURSTCODE_LIB_lz4 lz4 REQUIRED)

set(lane_loops
  interpreter/op_accesses.cpp interpreter/op_arithmetic.cpp interpreter/op_bits.cpp
  interpreter/op_exchanges.cpp interpreter/op_floats.cpp interpreter/op_moves.cpp
  interpreter/scheduler.cpp interpreter/shadow.cpp)
add_library(ptxsim STATIC
  ${lane_loops}
  interpreter/block_order.cpp interpreter/control_flow.cpp interpreter/decoder.cpp
  interpreter/memory.cpp interpreter/mutation.cpp interpreter/ptx_text.cpp
  interpreter/statistics.cpp interpreter/symbols.cpp
  runtime/api_devices.cpp runtime/api_launch.cpp runtime/api_memory.cpp runtime/api_streams.cpp
  runtime/controls.cpp runtime/fatbin.cpp runtime/kernels.cpp)
target_include_directories(ptxsim PUBLIC .)
target_include_directories(ptxsim SYSTEM PRIVATE ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
target_link_libraries(ptxsim PRIVATE Threads::Threads ${BURSTCODE_LIB_zstd} ${BURSTCODE_LIB_lz4})
# Sums wrap and floats round as on a GPU. It stands for the driver, which no sanitizer sees into.
target_compile_options(ptxsim PRIVATE -O1 -fwrapv -fno-strict-aliasing -ffp-contract=off -fno-sanitize=all)

# The loops over a warp's lanes are to become this machine's vector instructions.
include(CheckCXXCompilerFlag)
set(lane_flags -O2)
foreach(flag -march=native -fvect-cost-model=dynamic)
  string(MAKE_C_IDENTIFIER BURSTCODE_HAS${flag} has_flag)
  check_cxx_compiler_flag(${flag} ${has_flag})
  if(${has_flag})
    list(APPEND lane_flags ${flag})
  endif()
endforeach()
set_source_files_properties(${lane_loops} PROPERTIES COMPILE_OPTIONS "${lane_flags}")

# The library as it ships, with the simulator in place of the CUDA runtime.
add_library(simulated_burstcode STATIC $<TARGET_OBJECTS:burstcode_gpu>)
set_target_properties(simulated_burstcode PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(simulated_burstcode PUBLIC
  burstcode_common burstcode_searcher burstcode_tools burstcode_formats ptxsim)

if(BURSTCODE_TESTS AND BURSTCODE_SLOW_TESTS AND NOT BURSTCODE_SANITIZE)
  file(GLOB own_tests CONFIGURE_DEPENDS tests/*_test.cu)
  add_executable(ptxsim_tests ${own_tests})
  set_target_properties(ptxsim_tests PROPERTIES CUDA_ARCHITECTURES 89-virtual LINKER_LANGUAGE CXX)
  target_compile_options(ptxsim_tests PRIVATE -Xcompiler=-O0 -UNDEBUG)
  target_link_libraries(ptxsim_tests PRIVATE ptxsim GTest::gtest_main)
  if(CMAKE_CUDA_COMPILER_VERSION VERSION_GREATER_EQUAL 12.8)
    # So that both ways of packing device code are read.
    set_source_files_properties(tests/threads_test.cu PROPERTIES COMPILE_OPTIONS --compress-mode=speed)
  endif()
  add_test(NAME ptxsim_tests COMMAND ptxsim_tests)
  add_test(NAME ptxsim_tests.backwards COMMAND ptxsim_tests --gtest_filter=-Mistakes.*)
  set_tests_properties(ptxsim_tests.backwards PROPERTIES
    ENVIRONMENT "PTXSIM_RESIDENT_BLOCKS=40;PTXSIM_BACKWARDS=1")
endif()
