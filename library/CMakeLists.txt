imi_add_layer(imi-library)
imi_optimise(imi-library -Og)
target_link_libraries(imi-library PRIVATE imi-engine imi-frontend imi-spec)
target_compile_definitions(imi-library PRIVATE IMI_LANGUAGES_FOLDER="${imi_languages_folder}"
                           IMI_SANITIZERS="${IMI_SANITIZERS}")
target_include_directories(imi-library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:include>)
set_target_properties(imi-library PROPERTIES EXPORT_NAME imi)
add_library(imi::imi ALIAS imi-library)
