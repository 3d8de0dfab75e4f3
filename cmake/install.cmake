# The installed tree, and the Debian package of it. Its layout is fixed, because the command finds
# its files from its own path.

set(imi_package_folder lib/cmake/imi)

install(TARGETS imi-command RUNTIME DESTINATION bin)
install(DIRECTORY ${imi_language_folders} DESTINATION ${imi_languages_folder})
install(DIRECTORY tools/editors DESTINATION share/imi)
install(DIRECTORY docs DESTINATION share/doc/imi)
install(FILES README.md DESTINATION share/doc/imi OPTIONAL)

# The command describes itself.
function(imi_install_help format name destination)
  set(file ${imi_BINARY_DIR}/help/${name})
  add_custom_command(OUTPUT ${file} DEPENDS imi-command
                     COMMAND ${CMAKE_COMMAND} -E make_directory ${imi_BINARY_DIR}/help
                     COMMAND imi-command help --format ${format} > ${file} VERBATIM)
  add_custom_target(imi-help-${format} ALL DEPENDS ${file})
  install(FILES ${file} DESTINATION ${destination})
endfunction()
imi_install_help(man imi.1 share/man/man1)
imi_install_help(bash imi share/bash-completion/completions)
imi_install_help(zsh _imi share/zsh/vendor-completions)

include(CMakePackageConfigHelpers)
install(TARGETS imi-library imi-engine imi-frontend imi-spec EXPORT imi-targets
        ARCHIVE DESTINATION ${imi_libraries_folder})
install(DIRECTORY library/include/ DESTINATION include)
install(EXPORT imi-targets NAMESPACE imi:: DESTINATION ${imi_package_folder})
configure_package_config_file(cmake/imi-config.cmake.in imi-config.cmake
                              INSTALL_DESTINATION ${imi_package_folder}
                              PATH_VARS imi_languages_folder)
write_basic_package_version_file(imi-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${imi_BINARY_DIR}/imi-config.cmake ${imi_BINARY_DIR}/imi-config-version.cmake
        DESTINATION ${imi_package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The imi project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "A spec gives a grammar, axioms and semantic equations. imi parses a program by
the grammar, and rewrites it to its meaning in machine code made from the axioms.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# `imi check` and `imi repl` load these at run time, where dpkg-shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libz3-4, libedit2")
# What `imi compile` and the library's clients build with.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, libasmjit-dev, libfmt-dev, libgmp-dev, libutf8proc-dev")
if(PROJECT_IS_TOP_LEVEL)
  include(CPack)
endif()
