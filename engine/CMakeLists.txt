imi_add_layer(imi-engine)
target_link_libraries(imi-engine PRIVATE imi-spec asmjit utf8proc Threads::Threads ${CMAKE_DL_LIBS})

# A program compiled to C starts with these headers' text, so that it needs no file of imi's.
foreach(header interface small_integers)
  file(READ c/${header}.h ${header})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS c/${header}.h)
endforeach()
configure_file(c/preamble.hpp.in generated/engine/c/preamble.hpp @ONLY)
target_include_directories(imi-engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
