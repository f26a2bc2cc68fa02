find_package(Python 3.11 COMPONENTS Interpreter Development.Module GLOBAL)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python 3.11 or later and its headers are needed. On Debian or Ubuntu:\n"
    "  sudo apt-get install python3-dev\n")
endif()
set(Python_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)
# Its package file accepts only its own major version, so the least version is not asked of it.
if(nanobind_VERSION VERSION_LESS 2.5)
  message(FATAL_ERROR "nanobind 2.5 or later is needed, and this is ${nanobind_VERSION}")
endif()

nanobind_add_module(burstcode_python NB_SUPPRESS_WARNINGS module.cpp)
target_link_libraries(burstcode_python PRIVATE burstcode burstcode_internals)
target_compile_options(nanobind-static PRIVATE -w)
set(package ${CMAKE_CURRENT_BINARY_DIR}/burstcode)
set_target_properties(burstcode_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
install(TARGETS burstcode_python LIBRARY DESTINATION burstcode COMPONENT python EXCLUDE_FROM_ALL)

# So that the build folder's python/ can be imported as it is.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/burstcode burstcode/*.py)
foreach(source IN LISTS sources)
  configure_file(burstcode/${source} ${package}/${source} COPYONLY)
endforeach()
