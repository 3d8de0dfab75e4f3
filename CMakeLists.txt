cmake_minimum_required(VERSION 3.20)
project(imi VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Turns an algebraic specification into a working language")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
option(IMI_BUILD_TESTS "Build the tests" OFF)
option(IMI_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)

include(cmake/layers.cmake)
include(cmake/languages.cmake)

add_subdirectory(spec)
add_subdirectory(frontend)
add_subdirectory(engine)
add_subdirectory(library)
add_subdirectory(tools)
if(IMI_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
