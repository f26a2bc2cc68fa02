# CPack reads this before it packs. A package goes to other machines, so a folder that was built for
# this machine's GPUs alone is first built again for all.
if(CPACK_BURSTCODE_LOCAL_BUILD)
  message(STATUS "Compiling the kernels for every GPU, since a package needs them all")
  execute_process(COMMAND ${CMAKE_COMMAND} -DBURSTCODE_GPUS=all ${CPACK_BURSTCODE_LOCAL_BUILD}
    COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${CMAKE_COMMAND} --build ${CPACK_BURSTCODE_LOCAL_BUILD}
    COMMAND_ERROR_IS_FATAL ANY)
endif()
