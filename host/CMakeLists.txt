find_package(nlohmann_json REQUIRED)
target_link_libraries(burstcode_internals INTERFACE nlohmann_json::nlohmann_json)
# It is compiled in from its header, so users of the library do not link it.
find_path(BURSTCODE_XXHASH_FOLDER xxhash.h REQUIRED)
# Streams hold XXH3 hashes, whose values changed from release to release until 0.8.
file(STRINGS ${BURSTCODE_XXHASH_FOLDER}/xxhash.h xxhash_version REGEX "^#define XXH_VERSION_(MAJOR|MINOR) ")
string(REGEX MATCHALL "[0-9]+" xxhash_version "${xxhash_version}")
list(JOIN xxhash_version . xxhash_version)
if(xxhash_version VERSION_LESS 0.8)
  message(FATAL_ERROR "xxHash 0.8 or later is needed, and ${BURSTCODE_XXHASH_FOLDER} has ${xxhash_version}")
endif()

set(linked_libraries Threads::Threads ZLIB::ZLIB fmt::fmt hwy::hwy ${CMAKE_DL_LIBS})

# Each folder is a target of its name. They are object libraries, so that tests can link the searcher
# alone, or with the simulator in place of the CUDA runtime.
function(add_folder name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(burstcode_${name} OBJECT ${sources})
  target_link_libraries(burstcode_${name} PUBLIC burstcode_internals ${linked_libraries})
endfunction()
add_folder(common common)
add_folder(searcher searcher)
add_folder(tools tools)
add_folder(formats formats)
add_folder(commands cli/commands)
target_include_directories(burstcode_tools SYSTEM PRIVATE ${BURSTCODE_XXHASH_FOLDER})
target_compile_definitions(burstcode_searcher PRIVATE "BURSTCODE_VERSION=\"${PROJECT_VERSION}\"")

# The commands only pass their work to the library, and readers and writers run no faster for the
# inlining of large functions. Optimising either fully would only slow the build.
set(light_optimisation $<$<CONFIG:Release>:-O1>)
target_compile_options(burstcode_commands PRIVATE ${light_optimisation})
target_compile_options(burstcode_formats PRIVATE "$<$<CONFIG:Release>:-O2>")

file(GLOB catalogue_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/catalogue/burst-*.csv)
set(catalogue ${CMAKE_CURRENT_BINARY_DIR}/catalogue.csv)
add_custom_command(OUTPUT ${catalogue}
  COMMAND ${CMAKE_COMMAND} -E cat ${catalogue_files} > ${catalogue}
  DEPENDS ${catalogue_files})
file(GLOB templates tools/codec/export/templates/*.in)
set(data ${PROJECT_SOURCE_DIR}/data)
set_source_files_properties(searcher/catalogue/embedded.cpp PROPERTIES
  OBJECT_DEPENDS "${catalogue};${data}/catalogue/longest.csv;${data}/catalogue/distance.csv")
set_source_files_properties(tools/embedded.cpp PROPERTIES
  OBJECT_DEPENDS "${data}/crc/catalogue.csv;${templates}")
set_source_files_properties(searcher/catalogue/embedded.cpp tools/embedded.cpp PROPERTIES COMPILE_DEFINITIONS
  "BURSTCODE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BURSTCODE_GENERATED_DIR=\"${CMAKE_CURRENT_BINARY_DIR}\"")

set(lattice_filter searcher/lattice/lattice_filter.cpp)
set_source_files_properties(${lattice_filter} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(BURSTCODE_SANITIZE)
  # The searches are in these, so that the rest can be built quickly, with no optimisation.
  set_source_files_properties(${lattice_filter} searcher/gray/gray_filter.cpp
    searcher/lattice/math/reach.cpp searcher/lattice/math/wall_scan.cpp common/verifier/span_scan.cpp
    common/distance/distance.cpp common/distance/dual_code.cpp common/distance/scattered.cpp
    PROPERTIES COMPILE_OPTIONS -O1)
endif()
if(BURSTCODE_FUZZERS)
  # No reader reaches it, and Clang takes many minutes to instrument it.
  set_source_files_properties(${lattice_filter} PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
endif()

set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(burstcode_build_info BYPRODUCTS ${build_info} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${build_info}
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    -P ${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake)
# A new commit then rebuilds only this small file.
set_source_files_properties(${build_info} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_sources(burstcode_common PRIVATE ${build_info})
add_dependencies(burstcode_common burstcode_build_info)

add_library(burstcode STATIC $<TARGET_OBJECTS:burstcode_common> $<TARGET_OBJECTS:burstcode_searcher>
  $<TARGET_OBJECTS:burstcode_gpu> $<TARGET_OBJECTS:burstcode_tools> $<TARGET_OBJECTS:burstcode_formats>)
add_library(burstcode::burstcode ALIAS burstcode)
set_target_properties(burstcode PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(burstcode PUBLIC cxx_std_20)
target_include_directories(burstcode PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(burstcode PRIVATE ${linked_libraries})
if(BURSTCODE_HAS_CUDA)
  # Linked statically, so that one binary starts on machines with and without CUDA.
  target_link_libraries(burstcode PRIVATE burstcode::cudart_static)
endif()

if(NOT BURSTCODE_COMMAND)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
add_library(burstcode_cli OBJECT cli/app.cpp cli/console.cpp cli/manual.cpp cli/parser.cpp cli/process.cpp)
target_link_libraries(burstcode_cli PUBLIC burstcode_internals fmt::fmt PRIVATE CLI11::CLI11
  $<IF:$<BOOL:${BURSTCODE_SELF_CONTAINED}>,spdlog::spdlog_header_only,spdlog::spdlog>)
target_compile_options(burstcode_cli PRIVATE ${light_optimisation})
# CLI11 runs once, and takes a minute to optimise.
set_source_files_properties(cli/parser.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_library(burstcode_main OBJECT cli/main.cpp)
target_link_libraries(burstcode_main PRIVATE burstcode_internals)
# Each object has its own copy of the inline functions that it uses, and the linker keeps the first.
# So optimised objects are listed before the parser's, whose copies would slow the whole program.
add_executable(burstcode_command $<TARGET_OBJECTS:burstcode_common> $<TARGET_OBJECTS:burstcode_searcher>
  $<TARGET_OBJECTS:burstcode_tools> $<TARGET_OBJECTS:burstcode_formats> $<TARGET_OBJECTS:burstcode_main>)
set_target_properties(burstcode_command PROPERTIES OUTPUT_NAME burstcode)
target_link_libraries(burstcode_command PRIVATE burstcode_cli burstcode_commands burstcode)

if(BURSTCODE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(MPI_FOUND)
    add_library(burstcode_ranks OBJECT
      cli/mpi/coordinator.cpp cli/mpi/held_output.cpp cli/mpi/main.cpp cli/mpi/messages.cpp cli/mpi/worker.cpp)
    target_link_libraries(burstcode_ranks PUBLIC burstcode_internals fmt::fmt MPI::MPI_CXX)
    target_compile_options(burstcode_ranks PRIVATE ${light_optimisation})
    add_executable(burstcode_mpi)
    set_target_properties(burstcode_mpi PROPERTIES OUTPUT_NAME burstcode-mpi)
    target_link_libraries(burstcode_mpi PRIVATE burstcode_ranks burstcode_cli burstcode_commands burstcode)
  elseif(NOT BURSTCODE_MPI STREQUAL "AUTO")
    message(FATAL_ERROR "BURSTCODE_MPI is ON, but MPI was not found")
  endif()
endif()
