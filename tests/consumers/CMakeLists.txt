# A user's project. scripts/test-install copies it out of the checkout, beside the manual's program.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)

find_package(prefixcode 0.1 REQUIRED)
add_executable(exchange exchange.cpp)
target_link_libraries(exchange PRIVATE prefixcode::prefixcode)
add_executable(manual manual.cpp)
target_link_libraries(manual PRIVATE prefixcode::static)
