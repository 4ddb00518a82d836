# The C++ tests, under the address and undefined-behaviour sanitizers. They are one program, since
# compiling the standard headers is most of their cost.

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  prefixcode_skip("the C++ tests" "a C++ compiler")
  return()
endif()
enable_language(CXX)

include(CheckLinkerFlag)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
check_linker_flag(CXX "${sanitizers}" PREFIXCODE_HAS_SANITIZERS)
if(NOT PREFIXCODE_HAS_SANITIZERS)
  prefixcode_skip("the sanitizers" "their libraries")
  set(sanitizers "")
endif()

add_executable(cpp_tests tests.cpp)
set_target_properties(cpp_tests PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_compile_options(cpp_tests PRIVATE
  ${PREFIXCODE_WARNINGS} -Wconversion -Wshadow -O0 ${sanitizers})
target_link_options(cpp_tests PRIVATE ${sanitizers})
target_link_libraries(cpp_tests PRIVATE prefixcode::prefixcode)
add_test(NAME cpp/tests COMMAND cpp_tests)
