imi_add_layer(imi-frontend)
target_link_libraries(imi-frontend PRIVATE imi-spec utf8proc)
