add_library(burstcode_internals INTERFACE)
target_include_directories(burstcode_internals INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/host ${PROJECT_SOURCE_DIR}/kernels)

if(BURSTCODE_HAS_CUDA)
  add_library(burstcode_gpu OBJECT runtime/accounts.cpp cuda_filter.cu)
  target_compile_options(burstcode_gpu PRIVATE
    "$<$<COMPILE_LANGUAGE:CUDA>:--threads=0;-Wno-deprecated-gpu-targets>")
else()
  add_library(burstcode_gpu OBJECT no_cuda.cpp)
  file(CONFIGURE OUTPUT no_cuda_reason.inc CONTENT [[R"reason(@BURSTCODE_NO_CUDA_REASON@)reason"
]] @ONLY)
  target_include_directories(burstcode_gpu PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endif()
target_link_libraries(burstcode_gpu PRIVATE burstcode_internals)
