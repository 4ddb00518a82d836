# Chooses the Rust target that suits the C compiler.
#
# Sets PREFIXCODE_RUST_TARGET to its triple, and PREFIXCODE_NATIVE_LIBRARIES to the system libraries
# that Rust's standard library needs there.
#
# Cargo may have a default target, from CARGO_BUILD_TARGET or a configuration file. That may be what
# the user is cross-compiling for, or it may be meant for other crates, as wasm32 often is. So a
# tiny crate is built for each candidate, and the first that the C compiler can link is taken.

set(probe "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/probe")
file(REMOVE_RECURSE "${probe}")
file(WRITE "${probe}/Cargo.toml" "[package]\nname = 'probe'\nedition = '2024'\n[workspace]\n")
file(WRITE "${probe}/src/lib.rs" "#[unsafe(no_mangle)] extern \"C\" fn probe() -> i32 { 0 }\n")
file(WRITE "${probe}/main.c" "int probe(void);\nint main(void) { return probe(); }\n")

# Runs a cargo command on the tiny crate, and sets `report` to its messages. Cargo looks for its
# configuration from the working folder up, so that is the same here as for the library.
function(prefixcode_probe command)
  execute_process(
    COMMAND "${PREFIXCODE_CARGO}" ${command} --color never --manifest-path "${probe}/Cargo.toml"
            --target-dir "${probe}/target" ${ARGN}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" ERROR_VARIABLE report)
  set(report "${report}" PARENT_SCOPE)
endfunction()

function(prefixcode_choose_target)
  set(candidates ${PREFIXCODE_CARGO_TARGET})
  if(NOT candidates)
    # Cargo makes a folder for each of its default targets. The host comes after those.
    prefixcode_probe(check)
    file(GLOB candidates RELATIVE "${probe}/target" "${probe}/target/*-*")
    execute_process(COMMAND "${PREFIXCODE_CARGO}" --version --verbose OUTPUT_VARIABLE about
                    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    if(about MATCHES "host: ([^\n]+)")
      list(APPEND candidates ${CMAKE_MATCH_1})
    endif()
  endif()

  set(CMAKE_TRY_COMPILE_TARGET_TYPE EXECUTABLE)
  set(reports "")
  foreach(target IN LISTS candidates)
    prefixcode_probe(rustc --target ${target} --crate-type staticlib -- --print native-static-libs)
    if(report MATCHES "native-static-libs: ([^\n]*)")
      separate_arguments(libraries UNIX_COMMAND "${CMAKE_MATCH_1}")
      # The C compiler adds these itself, and knows that -static needs another unwinder.
      list(REMOVE_ITEM libraries -lc -lgcc_s)
      unset(PREFIXCODE_PROBE_LINKS CACHE)
      try_compile(PREFIXCODE_PROBE_LINKS "${probe}/link" "${probe}/main.c" OUTPUT_VARIABLE report
                  LINK_LIBRARIES "${probe}/target/${target}/debug/libprobe.a" ${libraries})
      if(PREFIXCODE_PROBE_LINKS)
        message(STATUS "prefixcode: the Rust target is ${target}")
        set(PREFIXCODE_RUST_TARGET ${target} PARENT_SCOPE)
        set(PREFIXCODE_NATIVE_LIBRARIES ${libraries} PARENT_SCOPE)
        return()
      endif()
    endif()
    string(APPEND reports "\nFor ${target}:\n${report}")
  endforeach()
  message(FATAL_ERROR "Cargo builds nothing that this C compiler can link. To cross-compile, set "
                      "PREFIXCODE_CARGO_TARGET to Rust's target triple.${reports}")
endfunction()

prefixcode_choose_target()
file(REMOVE_RECURSE "${probe}")
