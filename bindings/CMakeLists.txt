# The tests of the wrappers that CMake can run. scripts/test-install runs Go's own.

add_subdirectory(cpp/tests)

file(GLOB cpp_headers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS cpp/prefixcode/*.hpp)
prefixcode_coverage_test(cpp/coverage "" ${cpp_headers})
file(GLOB go_sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS go/*.go)
prefixcode_coverage_test(go/coverage "C." ${go_sources})
