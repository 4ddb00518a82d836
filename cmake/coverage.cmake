# Fails unless the FILES, outside their comments, use PREFIX + each function of the C header.
# Usage: cmake -DPREFIX=C. "-DFILES=a.go;b.go" -P coverage.cmake

include("${CMAKE_CURRENT_LIST_DIR}/functions.cmake")
prefixcode_functions(missing)
if(NOT missing)
  message(FATAL_ERROR "found no function in the header")
endif()

foreach(file IN LISTS FILES)
  file(READ "${file}" source)
  string(REGEX REPLACE "//[^\n]*" "" source "${source}")
  string(REGEX MATCHALL "${PREFIX}code_[a-z0-9_]+" used "${source}")
  list(TRANSFORM used REPLACE "^${PREFIX}code_" "code_")
  list(REMOVE_ITEM missing "" ${used})
endforeach()
if(missing)
  message(FATAL_ERROR "never used: ${missing}")
endif()
