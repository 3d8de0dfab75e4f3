imi_add_layer(imi-spec)
target_link_libraries(imi-spec PRIVATE gmp utf8proc)
