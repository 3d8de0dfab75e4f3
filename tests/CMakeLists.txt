find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(imi-test-main STATIC main.cpp)
imi_configure(imi-test-main)
target_link_libraries(imi-test-main PUBLIC Catch2::Catch2)
target_compile_definitions(imi-test-main INTERFACE IMI_SOURCE_DIR="${imi_SOURCE_DIR}"
                           IMI_BINARY_DIR="${imi_BINARY_DIR}")

add_library(imi-test-support STATIC support/process.cpp support/specs.cpp)
imi_configure(imi-test-support)
target_link_libraries(imi-test-support PRIVATE imi-library imi-test-main)

# One program for a folder of tests, linked with the targets named after it.
function(imi_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}-tests ${sources})
  imi_configure(${folder}-tests)
  target_link_libraries(${folder}-tests PRIVATE imi-test-main ${ARGN})
  if(imi-tool IN_LIST ARGN)
    add_dependencies(${folder}-tests imi-command)
  endif()
  add_test(NAME ${folder} COMMAND ${folder}-tests)
endfunction()

imi_add_tests(spec imi-spec)
imi_add_tests(frontend imi-frontend imi-spec)
imi_add_tests(engine imi-test-support)
imi_add_tests(library imi-test-support)
imi_add_tests(tools imi-test-support imi-tool nlohmann_json::nlohmann_json)
