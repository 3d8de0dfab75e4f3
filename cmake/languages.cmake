# The bundled languages. The build folder links to them from where an installed tree has them.

set(imi_language_folders pl0 petit examples)
set(imi_languages_folder share/imi/languages)

file(MAKE_DIRECTORY ${imi_BINARY_DIR}/${imi_languages_folder})
foreach(folder IN LISTS imi_language_folders)
  file(CREATE_LINK ${imi_SOURCE_DIR}/${folder} ${imi_BINARY_DIR}/${imi_languages_folder}/${folder}
       SYMBOLIC)
endforeach()

# For a project that builds imi as a part of itself; imi-config.cmake sets it for the others.
set(imi_LANGUAGES_DIR ${imi_BINARY_DIR}/${imi_languages_folder} CACHE INTERNAL "")
