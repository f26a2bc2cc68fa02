# The static CUDA runtime, as burstcode::cudart_static. The installed package file includes this too.
# FindCUDAToolkit is not used, since that of CMake 3.25 fails on toolkits that lack nvToolsExt.

# nvcc often needs an older GCC than the one that compiles the rest, and each GCC has a libstdc++ of
# its own. Only the newer has the symbols of both, so the linker must look in its folder first.
function(burstcode_prefer_newest_libstdcxx option)
  set(newest 0)
  set(${option} "" PARENT_SCOPE)
  foreach(folder IN LISTS CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES CMAKE_CUDA_IMPLICIT_LINK_DIRECTORIES)
    if(folder MATCHES "/gcc[^/]*/[^/]+/([0-9.]+)$")
      if(CMAKE_MATCH_1 VERSION_GREATER newest)
        set(newest ${CMAKE_MATCH_1})
        set(${option} -L${folder} PARENT_SCOPE)
      endif()
    endif()
  endforeach()
endfunction()
burstcode_prefer_newest_libstdcxx(burstcode_libstdcxx_option)

if(NOT TARGET burstcode::cudart_static)
  find_library(BURSTCODE_LIB_cudart cudart_static
    HINTS ${burstcode_cuda_hints}
    PATHS ENV CUDA_PATH /usr/local/cuda
    PATH_SUFFIXES lib64 lib)
  if(NOT BURSTCODE_LIB_cudart)
    message(FATAL_ERROR "burstcode's CUDA backend needs the toolkit's libcudart_static.a to link. "
      "Install the CUDA Toolkit, or set CUDAToolkit_ROOT to its folder.")
  endif()
  add_library(burstcode::cudart_static STATIC IMPORTED)
  set_target_properties(burstcode::cudart_static PROPERTIES
    IMPORTED_LOCATION ${BURSTCODE_LIB_cudart}
    INTERFACE_LINK_OPTIONS "$<HOST_LINK:${burstcode_libstdcxx_option}>"
    INTERFACE_LINK_LIBRARIES "Threads::Threads;${CMAKE_DL_LIBS};rt")
endif()
