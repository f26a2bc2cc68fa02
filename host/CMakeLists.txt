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

# The catalogue's files are joined into one, which system/embedded.cpp compiles in.
file(GLOB catalogue_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/catalogue/burst-*.csv)
set(catalogue ${CMAKE_CURRENT_BINARY_DIR}/catalogue.csv)
add_custom_command(OUTPUT ${catalogue}
  COMMAND ${CMAKE_COMMAND} -E cat ${catalogue_files} > ${catalogue}
  DEPENDS ${catalogue_files})
file(GLOB templates codec/export/templates/*.in)
set_source_files_properties(system/embedded.cpp PROPERTIES
  OBJECT_DEPENDS "${catalogue};${PROJECT_SOURCE_DIR}/data/catalogue/longest.csv;${PROJECT_SOURCE_DIR}/data/crc/catalogue.csv;${templates}"
  COMPILE_DEFINITIONS
    "BURSTCODE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BURSTCODE_GENERATED_DIR=\"${CMAKE_CURRENT_BINARY_DIR}\"")
set_source_files_properties(search/cpu/lattice_filter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(BURSTCODE_SANITIZE)
  # The searches are in these, so that the rest can be built quickly, with no optimisation.
  set_source_files_properties(search/cpu/lattice_filter.cpp search/cpu/gray_filter.cpp math/reach.cpp math/span_scan.cpp math/wall_scan.cpp
    PROPERTIES COMPILE_OPTIONS -O1)
endif()
if(BURSTCODE_FUZZERS)
  # No reader reaches it, and Clang takes many minutes to instrument it.
  set_source_files_properties(search/cpu/lattice_filter.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
endif()

# These two are all of the library but its GPU backend, so that tests can link that with another
# runtime. The first has the loops over candidates, bits and rows.
add_library(burstcode_loops OBJECT
  codec/codec.cpp
  codec/folding.cpp
  codec/frames/checker.cpp
  codec/frames/damage.cpp
  codec/frames/fits.cpp
  codec/frames/framer.cpp
  codec/frames/mode_s.cpp
  codec/frames/model.cpp
  codec/frames/other_models.cpp
  codec/frames/repair_run.cpp
  codec/frames/scattered.cpp
  codec/frames/wire_check.cpp
  codec/frames/wire_scan.cpp
  codec/locator.cpp
  codec/stream_decoder.cpp
  codec/stream_encoder.cpp
  codec/stream_format.cpp
  formats/read/hex.cpp
  formats/read/hex_lines.cpp
  formats/write/code_columns.cpp
  formats/write/code_writer.cpp
  formats/write/grid.cpp
  math/check.cpp
  math/code.cpp
  math/detection.cpp
  math/factoring.cpp
  math/mersenne.cpp
  math/polynomial.cpp
  math/profile.cpp
  math/reach.cpp
  math/span_scan.cpp
  math/verifier.cpp
  math/wall_scan.cpp
  math/wrap_scan.cpp
  search/catalogue.cpp
  search/catalogue_answers.cpp
  search/channel.cpp
  search/channel_failures.cpp
  search/cost_estimate.cpp
  search/cpu/gray_filter.cpp
  search/cpu/lattice_filter.cpp
  search/engine/audit.cpp
  search/engine/kernel_tests.cpp
  search/engine/pass.cpp
  search/engine/run_task.cpp
  search/engine/scheduler.cpp
  search/engine/session.cpp
  search/engine/worker_pool.cpp
  search/engine/workers.cpp
  search/longest_records.cpp
  search/search.cpp
  search/table.cpp
  search/verify_rows.cpp
  system/embedded.cpp
  system/text.cpp)
add_library(burstcode_host OBJECT
  codec/export/axi_verilog.cpp
  codec/export/bus_verilog.cpp
  codec/export/c_source.cpp
  codec/export/export.cpp
  codec/export/frame_vectors.cpp
  codec/export/networks.cpp
  codec/export/serial_verilog.cpp
  codec/export/test_vectors.cpp
  commands/bench.cpp
  commands/best.cpp
  commands/call.cpp
  commands/channel.cpp
  commands/check.cpp
  commands/command.cpp
  commands/decode.cpp
  commands/design.cpp
  commands/devices.cpp
  commands/encode.cpp
  commands/export.cpp
  commands/frame.cpp
  commands/lookup.cpp
  commands/profile.cpp
  commands/repair.cpp
  commands/request.cpp
  commands/search.cpp
  commands/selftest.cpp
  commands/shared/frames.cpp
  commands/shared/machine.cpp
  commands/shared/polynomial.cpp
  commands/shared/result_file.cpp
  commands/shared/searching.cpp
  commands/shared/sizes.cpp
  commands/shared/tables.cpp
  commands/shared/words.cpp
  commands/table.cpp
  commands/verify.cpp
  formats/read/algebra.cpp
  formats/read/code_file.cpp
  formats/read/count.cpp
  formats/read/layout.cpp
  formats/read/markdown.cpp
  formats/read/model.cpp
  formats/read/notation.cpp
  formats/read/numeral.cpp
  formats/read/other_readings.cpp
  formats/read/quantity.cpp
  formats/read/records.cpp
  formats/write/channel_plot.cpp
  formats/write/frame_writer.cpp
  formats/write/json.cpp
  formats/write/longest_plot.cpp
  formats/write/plot.cpp
  formats/write/report_text.cpp
  search/design.cpp
  search/design_head_start.cpp
  search/design_steps.cpp
  search/engine/checkpoint.cpp
  search/engine/pass_spec.cpp
  search/fire.cpp
  search/machine/machine.cpp
  search/machine/throughput.cpp
  standards/known_codes.cpp
  standards/models.cpp
  standards/names.cpp
  system/argument_names.cpp
  system/atomic_file.cpp
  system/cores.cpp
  system/locked_file.cpp
  system/nvidia.cpp)
# Readers and writers run no faster for the inlining of large functions, and it takes long to build.
set(less_inlining $<$<CXX_COMPILER_ID:GNU>:-fno-inline-functions>)
target_compile_options(burstcode_host PRIVATE "$<$<CONFIG:Release>:-O2;${less_inlining}>")

set(linked_libraries Threads::Threads ZLIB::ZLIB fmt::fmt hwy::hwy burstcode::csv ${CMAKE_DL_LIBS})
target_link_libraries(burstcode_loops PUBLIC burstcode_internals ${linked_libraries})
target_include_directories(burstcode_loops SYSTEM PRIVATE ${BURSTCODE_XXHASH_FOLDER})
target_link_libraries(burstcode_host PUBLIC burstcode_internals ${linked_libraries})
target_compile_definitions(burstcode_host PRIVATE "BURSTCODE_VERSION=\"${PROJECT_VERSION}\"")

add_library(burstcode STATIC
  $<TARGET_OBJECTS:burstcode_loops> $<TARGET_OBJECTS:burstcode_host> $<TARGET_OBJECTS:burstcode_gpu>)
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
add_library(burstcode_cli OBJECT
  cli/app.cpp
  cli/console.cpp
  cli/manual.cpp
  cli/parser.cpp
  cli/process.cpp)
target_link_libraries(burstcode_cli PUBLIC burstcode_internals fmt::fmt PRIVATE CLI11::CLI11 spdlog::spdlog)

# The commands only pass their work to the library, so little optimisation serves them.
set(light_optimisation $<$<CONFIG:Release>:-O1>)
target_compile_options(burstcode_cli PRIVATE ${light_optimisation})
# CLI11 runs once, and takes a minute to optimise.
set_source_files_properties(cli/parser.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_library(burstcode_main OBJECT cli/main.cpp)
target_link_libraries(burstcode_main PRIVATE burstcode_internals)
add_executable(burstcode_command $<TARGET_OBJECTS:burstcode_main>)
set_target_properties(burstcode_command PROPERTIES OUTPUT_NAME burstcode)
target_link_libraries(burstcode_command PRIVATE burstcode_cli burstcode)

if(BURSTCODE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(MPI_FOUND)
    add_library(burstcode_ranks OBJECT
      mpi/coordinator.cpp mpi/held_output.cpp mpi/main.cpp mpi/messages.cpp mpi/worker.cpp)
    target_link_libraries(burstcode_ranks PUBLIC burstcode_internals fmt::fmt MPI::MPI_CXX)
    target_compile_options(burstcode_ranks PRIVATE ${light_optimisation})
    add_executable(burstcode_mpi)
    set_target_properties(burstcode_mpi PROPERTIES OUTPUT_NAME burstcode-mpi)
    target_link_libraries(burstcode_mpi PRIVATE burstcode_ranks burstcode_cli burstcode)
  elseif(NOT BURSTCODE_MPI STREQUAL "AUTO")
    message(FATAL_ERROR "BURSTCODE_MPI is ON, but MPI was not found")
  endif()
endif()
