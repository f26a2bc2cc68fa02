add_library(burstcode_internals INTERFACE)
target_include_directories(burstcode_internals INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/host ${PROJECT_SOURCE_DIR}/kernels)
set(BURSTCODE_HAS_CUDA OFF PARENT_SCOPE)
add_library(burstcode_gpu OBJECT no_cuda.cpp)
target_link_libraries(burstcode_gpu PRIVATE burstcode_internals)
