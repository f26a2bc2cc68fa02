# This folder is also a whole project that uses an installed burstcode.
cmake_minimum_required(VERSION 3.25)
project(burstcode_example LANGUAGES CXX)

if(NOT TARGET burstcode::burstcode)
  find_package(burstcode REQUIRED)
endif()
add_executable(protect_sector protect_sector.cpp)
target_link_libraries(protect_sector PRIVATE burstcode::burstcode)
add_test(NAME example COMMAND protect_sector)
