# Sets `result` to the names of the functions that include/prefixcode.h declares.
function(prefixcode_functions result)
  file(READ "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../include/prefixcode.h" header)
  string(REGEX MATCHALL "\n[a-z][^(\n]*\\(" names "${header}")
  list(TRANSFORM names REPLACE "^.*[ *]([a-z0-9_]+)\\($" "\\1")
  set(${result} ${names} PARENT_SCOPE)
endfunction()
