# A user's project that builds the library as a part of itself. FetchContent ends in
# add_subdirectory, so this tries both. scripts/test-builds puts the sources beside this file.
cmake_minimum_required(VERSION 3.21)
project(subproject C)

include(FetchContent)
FetchContent_Declare(prefixcode SOURCE_DIR "${CMAKE_CURRENT_SOURCE_DIR}/prefixcode")
FetchContent_MakeAvailable(prefixcode)

foreach(library prefixcode static)
  add_executable(exchange_${library} exchange.c)
  target_link_libraries(exchange_${library} PRIVATE prefixcode::${library})
endforeach()
