# The examples in C, each run as a user would run it.

prefixcode_c_program(example_gzip ../examples/gzip.c)
add_test(NAME c/interop/gzip_example
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/interop/gzip_example.sh" $<TARGET_FILE:example_gzip>
          "${CMAKE_CURRENT_SOURCE_DIR}/../include/prefixcode.h")
