# The checks are half of the engine's source, and gain little from its level of optimisation.
file(GLOB_RECURSE check_sources CONFIGURE_DEPENDS checks/*.cpp)
add_library(imi-checks OBJECT ${check_sources})
imi_configure(imi-checks)
imi_join_folders(imi-checks)

imi_add_layer(imi-engine ${check_sources})
imi_optimise(imi-engine -O2)
target_sources(imi-engine PRIVATE $<TARGET_OBJECTS:imi-checks>)
target_link_libraries(imi-engine PRIVATE imi-spec asmjit utf8proc Threads::Threads ${CMAKE_DL_LIBS})

# A program compiled to C starts with these headers' text, so that it needs no file of imi's.
foreach(header interface small_integers)
  file(READ c/${header}.h ${header})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS c/${header}.h)
endforeach()
configure_file(c/preamble.hpp.in generated/engine/c/preamble.hpp @ONLY)
target_include_directories(imi-engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
