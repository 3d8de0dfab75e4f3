find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB command_files CONFIGURE_DEPENDS imi/commands/*.cpp)
set(declarations "")
set(calls "")
foreach(command_file IN LISTS command_files)
  cmake_path(GET command_file STEM name)
  string(APPEND declarations "Command ${name}_command();\n")
  string(APPEND calls "${name}_command(), ")
endforeach()
configure_file(imi/all_commands.cpp.in all_commands.cpp @ONLY)

# All but main, so that the tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS imi/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/imi/main.cpp)
add_library(imi-tool STATIC ${sources})
imi_configure(imi-tool)
imi_join_folders(imi-tool)
target_sources(imi-tool PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)
imi_optimise(imi-tool -Og)
target_compile_definitions(imi-tool PRIVATE IMI_VERSION="${imi_VERSION}")
target_link_libraries(imi-tool PRIVATE imi-library CLI11::CLI11 nlohmann_json::nlohmann_json
                      Threads::Threads ${CMAKE_DL_LIBS})

add_executable(imi-command imi/main.cpp)
imi_configure(imi-command)
set_target_properties(imi-command PROPERTIES OUTPUT_NAME imi
                      RUNTIME_OUTPUT_DIRECTORY ${imi_BINARY_DIR})
target_link_libraries(imi-command PRIVATE imi-tool)
