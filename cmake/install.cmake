# What `cmake --install` and CPack deliver. No file names the prefix, so the tree can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS prefixcode prefixcode_static EXPORT prefixcode)
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES bindings/cpp/prefixcode.hpp TYPE INCLUDE)
install(DIRECTORY bindings/cpp/prefixcode TYPE INCLUDE)

install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/prefixcode")

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/prefixcode")
install(EXPORT prefixcode NAMESPACE prefixcode:: FILE prefixcode-targets.cmake
        DESTINATION "${package_folder}")
write_basic_package_version_file(prefixcode-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/prefixcode-config.cmake
              "${CMAKE_CURRENT_BINARY_DIR}/prefixcode-config-version.cmake"
        DESTINATION "${package_folder}")

# prefixcode.pc finds the prefix from its own place, unless a packager gave absolute folders.
if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  set(pc_prefix "${CMAKE_INSTALL_PREFIX}")
else()
  string(REGEX REPLACE "[^/]+" ".." pc_prefix "${CMAKE_INSTALL_LIBDIR}")
  set(pc_prefix "\${pcfiledir}/../${pc_prefix}")
endif()
set(pc_base "\${prefix}")
cmake_path(APPEND pc_base "${CMAKE_INSTALL_LIBDIR}" OUTPUT_VARIABLE pc_libdir)
cmake_path(APPEND pc_base "${CMAKE_INSTALL_INCLUDEDIR}" OUTPUT_VARIABLE pc_includedir)
list(JOIN PREFIXCODE_NATIVE_LIBRARIES " " pc_private)
configure_file(cmake/prefixcode.pc.in prefixcode.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/prefixcode.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(PREFIXCODE_SHLIBDEPS dpkg-shlibdeps)
  if(PREFIXCODE_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  endif()
  set(CPACK_SYSTEM_NAME "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
  set(CPACK_PACKAGE_CONTACT "prefixcode" CACHE STRING "The maintainer that the .deb names")
  set(CPACK_PACKAGE_DESCRIPTION "The shared and static libraries, with the C and C++ headers.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
