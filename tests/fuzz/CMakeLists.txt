# The libFuzzer targets. They need Clang, and all of imi compiled for them, so they are a project of
# their own; tools/fuzz builds and runs them.
cmake_minimum_required(VERSION 3.21)
project(imi-fuzz LANGUAGES CXX)

add_compile_options(-O1 -g1 -fsanitize=fuzzer-no-link,address)
add_link_options(-fsanitize=fuzzer,address)
set(IMI_UNITY_BUILD ON CACHE BOOL "")
add_subdirectory(../.. imi EXCLUDE_FROM_ALL)
find_package(fmt REQUIRED)

function(imi_add_fuzzer name source)
  add_executable(fuzz-${name} ${source})
  imi_configure(fuzz-${name})
  target_compile_definitions(fuzz-${name} PRIVATE IMI_FUZZ_NAME="${name}")
  target_link_libraries(fuzz-${name} PRIVATE imi-library)
endfunction()

foreach(extension imi rec ari cf)
  imi_add_fuzzer(${extension} reader.cpp)
endforeach()
imi_add_fuzzer(parser parser.cpp)
imi_add_fuzzer(engines engines.cpp)
