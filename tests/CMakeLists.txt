find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The tests take far longer to optimise than to run.
if(imi_is_release OR IMI_SANITIZERS)
  add_compile_options(-O0)
endif()

add_library(imi-test-main STATIC main.cpp)
imi_configure(imi-test-main)
target_link_libraries(imi-test-main PUBLIC Catch2::Catch2)
target_compile_definitions(imi-test-main INTERFACE IMI_SOURCE_DIR="${imi_SOURCE_DIR}"
                           IMI_BINARY_DIR="${imi_BINARY_DIR}")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(imi-test-support STATIC ${support_sources})
imi_configure(imi-test-support)
imi_join_folders(imi-test-support)
target_link_libraries(imi-test-support PUBLIC imi-library PRIVATE imi-test-main)

# One program for a folder of tests, linked with the targets named after it.
function(imi_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}-tests ${sources})
  imi_configure(${folder}-tests)
  imi_join_folders(${folder}-tests)
  target_link_libraries(${folder}-tests PRIVATE imi-test-main ${ARGN})
  add_test(NAME ${folder} COMMAND ${folder}-tests)
endfunction()

imi_add_tests(spec imi-spec)
imi_add_tests(frontend imi-frontend imi-spec)
imi_add_tests(engine imi-test-support)
imi_add_tests(library imi-test-support)
imi_add_tests(compatibility imi::imi)
imi_add_tests(tools imi-test-support imi-tool nlohmann_json::nlohmann_json)
add_dependencies(tools-tests imi-command)

# The cases tagged [threads] are run again under ThreadSanitizer.
if(IMI_SANITIZERS MATCHES thread)
  add_custom_target(threaded-tests)
  foreach(folder IN ITEMS compatibility engine tools)
    add_dependencies(threaded-tests ${folder}-tests)
    add_test(NAME ${folder}-threads COMMAND ${folder}-tests [threads])
    set_tests_properties(${folder}-threads PROPERTIES LABELS threads)
  endforeach()
endif()

foreach(script IN ITEMS installed_tree debian_package fresh_clone)
  add_test(NAME ${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/${script}.sh
           ${imi_SOURCE_DIR} ${imi_BINARY_DIR})
  set_tests_properties(${script} PROPERTIES LABELS packaging SKIP_RETURN_CODE 77
                       RESOURCE_LOCK install_manifest)
endforeach()
