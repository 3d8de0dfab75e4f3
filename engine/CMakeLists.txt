imi_add_layer(imi-engine)
target_link_libraries(imi-engine PRIVATE imi-spec asmjit utf8proc Threads::Threads ${CMAKE_DL_LIBS})
