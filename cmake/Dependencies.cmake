# The libraries that the library links. The installed package file includes this too.
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)

# These ship no CMake package.
foreach(burstcode_name flint gmp csv)
  if(NOT TARGET burstcode::${burstcode_name})
    find_library(BURSTCODE_LIB_${burstcode_name} ${burstcode_name} REQUIRED)
    add_library(burstcode::${burstcode_name} UNKNOWN IMPORTED)
    set_target_properties(burstcode::${burstcode_name} PROPERTIES
      IMPORTED_LOCATION ${BURSTCODE_LIB_${burstcode_name}})
  endif()
endforeach()
