# Builds libprefixcode, shared and static, for C, C++ and Go. docs/install.md is the manual.
cmake_minimum_required(VERSION 3.21)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
file(STRINGS "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(prefixcode VERSION ${version} LANGUAGES C
        DESCRIPTION "Prefix-free codes for large alphabets")

option(PREFIXCODE_INSTALL "Install the libraries, headers and package files"
       ${PROJECT_IS_TOP_LEVEL})

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "This build needs an ELF system such as Linux. Elsewhere, run "
                      "`cargo build --release --no-default-features` and use include/prefixcode.h.")
endif()

include(GNUInstallDirs)
include(cmake/cargo.cmake)
include(cmake/object.cmake)

# Both libraries consist of the one object that cmake/object.cmake makes.
add_library(prefixcode SHARED "${PREFIXCODE_OBJECT}")
add_library(prefixcode_static STATIC "${PREFIXCODE_OBJECT}")
add_library(prefixcode::prefixcode ALIAS prefixcode)
add_library(prefixcode::static ALIAS prefixcode_static)
set_target_properties(prefixcode PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(prefixcode_static PROPERTIES OUTPUT_NAME prefixcode EXPORT_NAME static)
foreach(library prefixcode prefixcode_static)
  add_dependencies(${library} prefixcode_object)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(${library} PRIVATE ${PREFIXCODE_NATIVE_LIBRARIES})
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/bindings/cpp>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
target_link_options(prefixcode PRIVATE LINKER:--as-needed,--gc-sections)

if(PREFIXCODE_INSTALL)
  include(cmake/install.cmake)
endif()

# Another project's BUILD_TESTING is about its own tests, and the packaged crate has no ctests/.
if(PROJECT_IS_TOP_LEVEL AND EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/ctests")
  option(BUILD_TESTING "Build the C and C++ tests" ON)
  if(BUILD_TESTING)
    enable_testing()
    include(cmake/testing.cmake)
    add_subdirectory(ctests)
    add_subdirectory(bindings)
  endif()
endif()
