# Writes the commit and the compiler into a source file. It runs as a script at every build, with
# SOURCE, OUTPUT and COMPILER set, and touches that file only if one of them has changed.

# `git archive` puts the commit here, as .gitattributes asks.
set(commit "$Format:%H$")
if(NOT commit MATCHES "^[0-9a-f]+$")
  set(commit "")
endif()
# Without this test, a copy inside another project's repository would get that project's commit.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --abbrev=40 --exclude=* --dirty=-modified
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
configure_file(${SOURCE}/host/common/system/build_info.cpp.in ${OUTPUT} @ONLY)
