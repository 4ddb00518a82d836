# A user's project that builds the library in SOURCE as part of itself. FetchContent ends in
# add_subdirectory, so this tries both.
cmake_minimum_required(VERSION 3.21)
project(subproject C)

include(FetchContent)
FetchContent_Declare(prefixcode SOURCE_DIR "${SOURCE}")
FetchContent_MakeAvailable(prefixcode)

foreach(library prefixcode static)
  add_executable(readme_${library} ../readme.c)
  target_link_libraries(readme_${library} PRIVATE prefixcode::${library})
endforeach()
