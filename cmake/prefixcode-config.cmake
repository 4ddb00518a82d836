# find_package(prefixcode) gives prefixcode::prefixcode, the shared library, and prefixcode::static.
include("${CMAKE_CURRENT_LIST_DIR}/prefixcode-targets.cmake")
