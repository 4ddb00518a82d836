# The examples in C, each run as a user would run it.

prefixcode_c_program(example_gzip ../examples/gzip.c)
prefixcode_c_program(example_gunzip ../examples/gunzip.c)
set(gzip_examples $<TARGET_FILE:example_gzip> $<TARGET_FILE:example_gunzip>)

add_test(NAME c/interop/gzip_example
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/interop/gzip_example.sh" ${gzip_examples}
          "${CMAKE_CURRENT_SOURCE_DIR}/../include/prefixcode.h")

find_package(ZLIB QUIET)
if(ZLIB_FOUND)
  prefixcode_c_program(c_zlib_examples interop/zlib_examples.c)
  target_link_libraries(c_zlib_examples PRIVATE ctests_support ZLIB::ZLIB m)
  add_test(NAME c/interop/zlib_examples COMMAND c_zlib_examples ${gzip_examples})
else()
  prefixcode_skip(interop/zlib_examples.c zlib)
endif()
