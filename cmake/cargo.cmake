# Drives cargo, and turns its archive into one object in which only code_* is global. Rust's
# standard library is then private, so the static library links beside another Rust library.
#
# Sets PREFIXCODE_OBJECT, which the target prefixcode_object makes, and PREFIXCODE_NATIVE_LIBRARIES.

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "This build needs an ELF system such as Linux. Elsewhere, run "
                      "`cargo build --release --no-default-features` and use include/prefixcode.h.")
endif()

find_program(PREFIXCODE_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin REQUIRED)
cmake_path(GET PREFIXCODE_CARGO PARENT_PATH cargo_folder)
find_program(PREFIXCODE_RUSTC rustc HINTS "${cargo_folder}" REQUIRED)
set(PREFIXCODE_CARGO_TARGET "" CACHE STRING "Rust's target triple, when cross-compiling")
set(PREFIXCODE_CARGO_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(profile dev)
  set(profile_folder debug)
  set(strip_flag "")
else()
  set(profile release)
  set(profile_folder release)
  set(strip_flag --strip-debug)
endif()
set(target_flag "")
if(PREFIXCODE_CARGO_TARGET)
  set(target_flag "--target=${PREFIXCODE_CARGO_TARGET}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile, set PREFIXCODE_CARGO_TARGET to Rust's target triple.")
endif()

# The system libraries that Rust's standard library needs; an empty crate is enough to ask.
set(probe "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/probe")
file(WRITE "${probe}.rs" "")
execute_process(
  COMMAND "${PREFIXCODE_RUSTC}" ${target_flag} --crate-type staticlib
          --print native-static-libs -o "${probe}.a" "${probe}.rs"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" ERROR_VARIABLE report)
file(REMOVE "${probe}.a")
if(NOT report MATCHES "native-static-libs: ([^\n]*)")
  message(FATAL_ERROR "rustc cannot build a static library:\n${report}")
endif()
separate_arguments(PREFIXCODE_NATIVE_LIBRARIES UNIX_COMMAND "${CMAKE_MATCH_1}")
# The C compiler adds these itself, and knows that -static needs another unwinder.
list(REMOVE_ITEM PREFIXCODE_NATIVE_LIBRARIES -lc -lgcc_s)

# cargo knows what is stale, so it always runs. It cannot reach make's job server from here.
cmake_path(APPEND PREFIXCODE_CARGO_TARGET_DIR ${PREFIXCODE_CARGO_TARGET} ${profile_folder}
           libprefixcode.a OUTPUT_VARIABLE archive)
add_custom_target(prefixcode_cargo
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
          "${PREFIXCODE_CARGO}" rustc --lib --crate-type staticlib --no-default-features --locked
          --profile ${profile} ${target_flag} --target-dir "${PREFIXCODE_CARGO_TARGET_DIR}"
  BYPRODUCTS "${archive}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" USES_TERMINAL VERBATIM)

include("${CMAKE_CURRENT_LIST_DIR}/functions.cmake")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/prefixcode.h)
prefixcode_functions(roots)
list(TRANSFORM roots PREPEND "--undefined=")

# Two more things must go. A linker would merge section groups with another Rust library's, by
# name. And the weak references of discarded code stay behind as strong ones, so only the symbols
# that something refers to are kept, with Rust's own for profilers.
set(PREFIXCODE_OBJECT "${CMAKE_CURRENT_BINARY_DIR}/prefixcode.o")
add_custom_command(OUTPUT "${PREFIXCODE_OBJECT}"
  COMMAND "${CMAKE_LINKER}" -r --gc-sections ${roots} "${archive}" -o "${PREFIXCODE_OBJECT}.whole"
  COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=code_*" ${strip_flag}
          "--strip-unneeded-symbol=*" "--keep-symbol=code_*" "--keep-symbol=_[ZR]*"
          --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd
          "${PREFIXCODE_OBJECT}.whole" "${PREFIXCODE_OBJECT}"
  COMMAND "${CMAKE_COMMAND}" -E rm "${PREFIXCODE_OBJECT}.whole"
  DEPENDS prefixcode_cargo "${archive}" "${CMAKE_CURRENT_SOURCE_DIR}/include/prefixcode.h"
  COMMENT "Hiding all but code_*" VERBATIM)
add_custom_target(prefixcode_object DEPENDS "${PREFIXCODE_OBJECT}")
