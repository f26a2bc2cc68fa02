# Gathers the licences of the other projects whose code is in the binaries, so that a package or a
# wheel can carry them. The texts are those of the copies that this build uses. parts.csv lists them.
set(BURSTCODE_LICENCE_FOLDER ${PROJECT_BINARY_DIR}/licenses)
file(REMOVE_RECURSE ${BURSTCODE_LICENCE_FOLDER})
file(WRITE ${BURSTCODE_LICENCE_FOLDER}/parts.csv "name,licence\n")

# Gives the licence files of a package of the conda environment, if this build uses one.
function(find_conda_notices notices package)
  set(${notices} "" PARENT_SCOPE)
  foreach(prefix $ENV{CMAKE_PREFIX_PATH} $ENV{CONDA_PREFIX})
    file(GLOB record ${prefix}/conda-meta/${package}-[0-9]*.json)
    if(record)
      file(READ ${record} record)
      string(JSON folder ERROR_VARIABLE ignored GET "${record}" extracted_package_dir)
      file(GLOB_RECURSE files ${folder}/info/licenses/*)
      set(${notices} ${files} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# CONDA is conda-forge's package, and PACKAGE is Debian's. FILES are patterns for other places of the
# text, of which the first match is used; and failing those, the comment at the top of HEADER is taken.
function(add_licence name expression)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "CONDA;PACKAGE;HEADER" FILES)
  set(folder ${BURSTCODE_LICENCE_FOLDER}/${name})
  find_conda_notices(notices "${given_CONDA}")
  foreach(pattern IN LISTS given_FILES ITEMS
      /usr/share/doc/${given_PACKAGE}/copyright /usr/share/licenses/${name}/*)
    if(NOT notices)
      file(GLOB notices ${pattern})
    endif()
  endforeach()
  set(header "")
  if(NOT notices AND given_HEADER)
    find_file(found ${given_HEADER} NO_CACHE PATH_SUFFIXES cccl include
      HINTS ${CMAKE_CUDA_TOOLKIT_INCLUDE_DIRECTORIES})
    if(found)
      file(READ ${found} header LIMIT 8000)
    endif()
  endif()

  if(notices)
    foreach(notice IN LISTS notices)
      cmake_path(GET notice FILENAME file)
      configure_file(${notice} ${folder}/${file} COPYONLY)
    endforeach()
  elseif(header MATCHES "^([^#]+)#")
    file(WRITE ${folder}/notice "${CMAKE_MATCH_1}")
  else()
    message(VERBOSE "The licence of ${name} was not found, so packages will lack it")
  endif()
  # Debian's notices, and those in headers, only point at the long licences.
  string(REGEX MATCHALL "Apache-2.0|GPL-3" long_licences "${expression}")
  foreach(licence IN LISTS long_licences)
    if(EXISTS ${folder} AND EXISTS /usr/share/common-licenses/${licence})
      configure_file(/usr/share/common-licenses/${licence} ${folder}/${licence} COPYONLY)
    endif()
  endforeach()
  file(APPEND ${BURSTCODE_LICENCE_FOLDER}/parts.csv "${name},${expression}\n")
endfunction()

add_licence(fmt MIT CONDA fmt PACKAGE libfmt-dev)
add_licence(highway Apache-2.0 CONDA libhwy PACKAGE libhwy-dev)
add_licence(nlohmann-json MIT CONDA nlohmann_json PACKAGE nlohmann-json3-dev)
add_licence(xxhash BSD-2-Clause CONDA xxhash PACKAGE libxxhash-dev HEADER xxhash.h)
if(BURSTCODE_COMMAND)
  add_licence(cli11 BSD-3-Clause CONDA cli11 PACKAGE libcli11-dev)
  add_licence(spdlog MIT CONDA spdlog PACKAGE libspdlog-dev)
endif()
if(BURSTCODE_HAS_CUDA)
  set(toolkit ${CMAKE_CUDA_COMPILER_TOOLKIT_ROOT})
  add_licence(cuda-runtime LicenseRef-NVIDIA-CUDA-Toolkit-EULA CONDA cuda-cudart-static PACKAGE nvidia-cuda-dev
    FILES ${toolkit}/EULA.txt ${toolkit}/LICENSE ${toolkit}/dist-info/nvidia_cuda_runtime-*/licenses/*
      /usr/share/doc/cuda-cudart-*/copyright)
  add_licence(cub BSD-3-Clause PACKAGE libcub-dev HEADER cub/block/block_radix_sort.cuh)
  add_licence(thrust Apache-2.0 PACKAGE libthrust-dev HEADER thrust/sort.h)
  add_licence(libcudacxx "Apache-2.0 WITH LLVM-exception" PACKAGE libcu++-dev HEADER cuda/std/type_traits)
endif()
# The bundle has the device tests, with their libraries.
if(BURSTCODE_SELF_CONTAINED AND BURSTCODE_TESTS)
  add_licence(googletest BSD-3-Clause CONDA gtest PACKAGE libgtest-dev)
  add_licence(gcc-libraries "GPL-3.0-only WITH GCC-exception-3.1" PACKAGE libstdc++6
    FILES $ENV{CMAKE_PREFIX_PATH}/share/licenses/libstdc++/*)
endif()

if(SKBUILD)
  install(DIRECTORY ${BURSTCODE_LICENCE_FOLDER} DESTINATION ${SKBUILD_METADATA_DIR} COMPONENT python)
endif()
