# Turns cargo's archive into one object in which only code_* is global. Rust's standard library is
# then private, so the static library links beside another Rust library.
#
# Sets PREFIXCODE_OBJECT, which the target prefixcode_object makes.

# Any linker can join the archive's members, but only GNU ld can also drop the unused code: gold
# refuses to, and lld leaves an empty section group that GNU objcopy cannot read. So this one step
# prefers GNU ld, whichever linker the project uses for its programs.
if(NOT CMAKE_CROSSCOMPILING)
  cmake_path(GET CMAKE_LINKER FILENAME linker_name)
  string(REGEX REPLACE "ld(\\.[a-z]+)?(-[0-9]+)?$" "ld.bfd" gnu_linker_name "${linker_name}")
  find_program(PREFIXCODE_PARTIAL_LINKER "${gnu_linker_name}" DOC "The linker for `ld -r`")
endif()
set(linker "${CMAKE_LINKER}")
if(PREFIXCODE_PARTIAL_LINKER)
  set(linker "${PREFIXCODE_PARTIAL_LINKER}")
endif()
execute_process(COMMAND "${linker}" --version OUTPUT_VARIABLE about_linker ERROR_QUIET)
if(about_linker MATCHES "^GNU ld")
  set(link_arguments --gc-sections)
  set(link_inputs "")
else()
  # lld learns the architecture from an object, and does not look for one in an archive.
  file(CONFIGURE OUTPUT empty.c CONTENT "typedef int nothing;\n")
  add_library(prefixcode_empty OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.c")
  target_compile_options(prefixcode_empty PRIVATE -fno-lto)
  set(link_arguments "$<TARGET_OBJECTS:prefixcode_empty>")
  set(link_inputs prefixcode_empty)
endif()

# The linker takes from the archive only what the header's functions need.
include("${CMAKE_CURRENT_LIST_DIR}/functions.cmake")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/prefixcode.h)
prefixcode_functions(roots)
list(TRANSFORM roots PREPEND "--undefined=")

set(strip_flag --strip-debug)
if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(strip_flag "")
endif()

# objcopy hides the symbols, and removes three more things. Section groups go, because a linker
# would merge them by name with another Rust library's. LLVM's bitcode goes, because nothing reads
# it. Symbols that nothing refers to go, because the weak references of discarded code would stay
# behind as strong ones. Rust's own names stay as local symbols, for profilers.
set(PREFIXCODE_OBJECT "${CMAKE_CURRENT_BINARY_DIR}/prefixcode.o")
add_custom_command(OUTPUT "${PREFIXCODE_OBJECT}"
  COMMAND "${linker}" -r ${link_arguments} ${roots} "${PREFIXCODE_ARCHIVE}"
          -o "${PREFIXCODE_OBJECT}.whole"
  COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=code_*" ${strip_flag}
          "--strip-unneeded-symbol=*" "--keep-symbol=code_*" "--keep-symbol=_[ZR]*"
          --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd
          "${PREFIXCODE_OBJECT}.whole" "${PREFIXCODE_OBJECT}"
  COMMAND "${CMAKE_COMMAND}" -E rm "${PREFIXCODE_OBJECT}.whole"
  DEPENDS prefixcode_cargo "${PREFIXCODE_ARCHIVE}" ${link_inputs}
          "${CMAKE_CURRENT_SOURCE_DIR}/include/prefixcode.h"
  COMMENT "Hiding all but code_*" VERBATIM)
add_custom_target(prefixcode_object DEPENDS "${PREFIXCODE_OBJECT}")
