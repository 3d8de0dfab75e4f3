imi_add_layer(imi-spec)
target_link_libraries(imi-spec PRIVATE gmp utf8proc)

# The prelude is built into the binary, so that it can never be missing.
file(GLOB prelude_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} prelude/*.imi)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude_files})
set(prelude_entries "")
foreach(path IN LISTS prelude_files)
  file(READ ${path} text)
  string(REGEX MATCH "\nmodule ([A-Za-z]+)" heading "${text}")
  string(APPEND prelude_entries "    {\"${CMAKE_MATCH_1}\", \"${path}\", R\"imi(${text})imi\"},\n")
endforeach()
configure_file(notation/prelude.cpp.in prelude.cpp @ONLY)
target_sources(imi-spec PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/prelude.cpp)
