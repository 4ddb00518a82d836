# The C suite. Each test is a program, run under every kernel and again under valgrind.

find_package(PkgConfig QUIET)
find_package(Threads REQUIRED)
find_program(PREFIXCODE_VALGRIND valgrind)
if(NOT PREFIXCODE_VALGRIND)
  prefixcode_skip("the memory checks" valgrind)
endif()
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(${PREFIXCODE_WARNINGS} -O1 -g)

set(kernels portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|amd64")
  list(APPEND kernels avx2 avx512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  list(APPEND kernels neon)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(ctests_support OBJECT ${support})
target_include_directories(ctests_support PUBLIC . ../include)

# A program that links the shared library.
function(prefixcode_c_program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE prefixcode::prefixcode)
endfunction()

# prefixcode_c_test(SOURCE [STATIC] [NO_VALGRIND] [PACKAGES pkg-config names...])
function(prefixcode_c_test source)
  cmake_parse_arguments(PARSE_ARGV 1 test "STATIC;NO_VALGRIND" "" PACKAGES)
  string(REGEX REPLACE "\\.c$" "" name "${source}")
  string(MAKE_C_IDENTIFIER "c_${name}" program)
  set(libraries prefixcode::prefixcode)
  if(test_STATIC)
    set(libraries prefixcode::static)
  endif()
  if(test_PACKAGES)
    if(PKG_CONFIG_FOUND)
      pkg_check_modules(${program} QUIET IMPORTED_TARGET ${test_PACKAGES})
    endif()
    if(NOT ${program}_FOUND)
      prefixcode_skip(${source} "${test_PACKAGES}")
      return()
    endif()
    list(APPEND libraries PkgConfig::${program})
  endif()
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE ctests_support ${libraries} Threads::Threads m)

  foreach(kernel IN LISTS kernels)
    add_test(NAME c/${name}/${kernel} COMMAND ${program})
    set_tests_properties(c/${name}/${kernel} PROPERTIES
      ENVIRONMENT PREFIXCODE_KERNEL=${kernel} SKIP_RETURN_CODE 77)
  endforeach()
  if(PREFIXCODE_VALGRIND AND NOT test_NO_VALGRIND)
    add_test(NAME c/${name}/valgrind
      COMMAND "${PREFIXCODE_VALGRIND}" --quiet --error-exitcode=1 --leak-check=full
              $<TARGET_FILE:${program}>)
    set_tests_properties(c/${name}/valgrind PROPERTIES
      ENVIRONMENT UNDER_VALGRIND=1 ENVIRONMENT_MODIFICATION PREFIXCODE_KERNEL=unset:)
  endif()
endfunction()

file(GLOB sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources dlopen.c)
foreach(source IN LISTS sources)
  if(NOT source MATCHES "^(allocation|stack)\\.c$")
    prefixcode_c_test(${source})
  endif()
endforeach()

# The limits on the stack hold for an optimised library. Valgrind forbids reading a stack after
# its thread has ended, which is how this test measures it.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  prefixcode_c_test(stack.c NO_VALGRIND)
endif()

# This one stands between the library and malloc.
prefixcode_c_test(allocation.c STATIC)
target_link_options(c_allocation PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free)

# This one loads the library itself, and replaces glibc's allocator.
include(CheckSymbolExists)
check_symbol_exists(__GLIBC__ stdlib.h PREFIXCODE_HAS_GLIBC)
if(PREFIXCODE_HAS_GLIBC)
  add_executable(c_dlopen dlopen.c)
  target_include_directories(c_dlopen PRIVATE ../include)
  target_link_libraries(c_dlopen PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(c_dlopen prefixcode)
  add_test(NAME c/dlopen COMMAND c_dlopen $<TARGET_FILE:prefixcode>)
endif()

prefixcode_coverage_test(c/abi/coverage "" abi.c)

# Naming a function's type, or giving it NULL, is no test of it.
list(REMOVE_ITEM sources abi.c arguments.c)
file(GLOB interop RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS interop/*.c)
prefixcode_coverage_test(c/coverage "" ${sources} ${interop})

# Tests against other libraries, and the examples.
prefixcode_c_test(interop/zlib.c PACKAGES zlib)
prefixcode_c_test(interop/jpeg.c PACKAGES libjpeg)
prefixcode_c_test(interop/zstd.c PACKAGES libzstd)
prefixcode_c_test(interop/nghttp2.c PACKAGES libnghttp2)

include(examples.cmake)
