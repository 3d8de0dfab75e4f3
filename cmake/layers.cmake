# What every target of the project shares.

find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

if(PROJECT_IS_TOP_LEVEL)
  # The first build is what a new user waits for, and the hottest code is generated at run time. A
  # target that needs more or less than this says so with imi_optimise.
  string(REPLACE -O3 -O1 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
if(IMI_SANITIZERS)
  add_compile_options(-fsanitize=${IMI_SANITIZERS} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${IMI_SANITIZERS})
endif()

# In the build folder, and in an installed tree.
set(imi_libraries_folder lib/imi)

function(imi_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${imi_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
                         $<$<BOOL:${IMI_WARNINGS_AS_ERRORS}>:-Werror>)
  # When it optimises, GCC 12 gives these for correct code in its own library and in Boost.
  target_compile_options(${target} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overread -Wno-maybe-uninitialized>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

function(imi_optimise target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
endfunction()

# Joins the sources of each folder into one unit. Most of a file's compile time goes on headers and
# on templates that its neighbours use too.
function(imi_join_folders target)
  if(NOT IMI_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  # GCC takes an included source for a header, in which a file-local type would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${imi_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# A static library of all the sources below the current folder, but for those listed after it.
function(imi_add_layer target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(REMOVE_ITEM sources ${ARGN})
  add_library(${target} STATIC ${sources})
  imi_configure(${target})
  imi_join_folders(${target})
  set_target_properties(${target} PROPERTIES
                        ARCHIVE_OUTPUT_DIRECTORY ${imi_BINARY_DIR}/${imi_libraries_folder})
endfunction()
