# The libraries that the library links. The installed package file includes this too.
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)

# libcsv ships no CMake package.
if(NOT TARGET burstcode::csv)
  find_library(BURSTCODE_LIB_csv csv REQUIRED)
  add_library(burstcode::csv UNKNOWN IMPORTED)
  set_target_properties(burstcode::csv PROPERTIES IMPORTED_LOCATION ${BURSTCODE_LIB_csv})
endif()
