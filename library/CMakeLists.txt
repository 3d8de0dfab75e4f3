imi_add_layer(imi-library)
target_link_libraries(imi-library PRIVATE imi-engine imi-frontend imi-spec)
target_compile_definitions(imi-library PRIVATE IMI_LANGUAGES_FOLDER="${imi_languages_folder}")
