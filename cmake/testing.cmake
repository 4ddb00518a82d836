# What the C and the C++ tests share.

option(PREFIXCODE_STRICT "Fail on a warning, and on a test whose tools are missing" OFF)

set(PREFIXCODE_WARNINGS -Wall -Wextra -Wpedantic)
if(PREFIXCODE_STRICT)
  list(APPEND PREFIXCODE_WARNINGS -Werror)
endif()

# Says that `tests` are left out for want of `tool`.
function(prefixcode_skip tests tool)
  if(PREFIXCODE_STRICT)
    message(FATAL_ERROR "${tests}: cannot find ${tool}")
  endif()
  message(STATUS "Leaving out ${tests}: cannot find ${tool}")
endfunction()

# Adds the test `name`, which fails if a function of the C header is not used in the files that
# follow, each time with `prefix` before it.
function(prefixcode_coverage_test name prefix)
  list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
  add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" "-DPREFIX=${prefix}" "-DFILES=${ARGN}"
                                -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/coverage.cmake")
endfunction()
