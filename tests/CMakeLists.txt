find_package(Catch2 REQUIRED)

add_library(imi-test-main STATIC main.cpp)
imi_configure(imi-test-main)
target_link_libraries(imi-test-main PUBLIC Catch2::Catch2)

# One program for a folder of tests, linked with the targets named after it.
function(imi_add_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}-tests ${sources})
  imi_configure(${name}-tests)
  target_compile_definitions(${name}-tests PRIVATE IMI_SOURCE_DIR="${imi_SOURCE_DIR}")
  target_link_libraries(${name}-tests PRIVATE imi-test-main ${ARGN})
  add_test(NAME ${name} COMMAND ${name}-tests)
endfunction()

imi_add_tests(spec spec imi-spec)
imi_add_tests(frontend frontend imi-frontend imi-spec)
imi_add_tests(engine engine imi-engine imi-frontend imi-spec)
