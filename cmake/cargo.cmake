# Has cargo build the Rust code as a static archive.
#
# Sets PREFIXCODE_ARCHIVE, which the target prefixcode_cargo makes, and PREFIXCODE_NATIVE_LIBRARIES.

find_program(PREFIXCODE_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo"
             PATH_SUFFIXES bin REQUIRED)
set(PREFIXCODE_CARGO_TARGET "" CACHE STRING "Rust's target triple, when cross-compiling")
set(PREFIXCODE_CARGO_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
include("${CMAKE_CURRENT_LIST_DIR}/rust_target.cmake")

if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(profile dev)
  set(profile_folder debug)
else()
  set(profile release)
  set(profile_folder release)
endif()

# Cargo refuses a package that lies inside a workspace without being its member, and FetchContent
# puts this one inside the user's project. A [workspace] table in our Cargo.toml would prevent that,
# but would break Rust users who do make it a member. So cargo gets a copy of the manifest with that
# table added, beside links to the folders that the manifest refers to.
set(package "${CMAKE_CURRENT_BINARY_DIR}/package")
file(READ "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml" manifest)
file(WRITE "${package}/Cargo.toml" "${manifest}\n[workspace]\n")
configure_file(Cargo.lock "${package}/Cargo.lock" COPYONLY)
foreach(folder src examples tests)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" "${package}/${folder}" SYMBOLIC)
  endif()
endforeach()

# Cargo runs on every build, since only it knows what is stale. The target is always named, so that
# no default of the user's moves the archive. Cargo cannot reach make's job server from here, and
# would warn if it saw make's flags.
set(PREFIXCODE_ARCHIVE
    "${PREFIXCODE_CARGO_TARGET_DIR}/${PREFIXCODE_RUST_TARGET}/${profile_folder}/libprefixcode.a")
add_custom_target(prefixcode_cargo
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS
          "${PREFIXCODE_CARGO}" rustc --manifest-path "${package}/Cargo.toml" --lib
          --crate-type staticlib --no-default-features --locked --profile ${profile}
          --target ${PREFIXCODE_RUST_TARGET} --target-dir "${PREFIXCODE_CARGO_TARGET_DIR}"
  BYPRODUCTS "${PREFIXCODE_ARCHIVE}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
