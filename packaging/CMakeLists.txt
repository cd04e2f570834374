include(GNUInstallDirs)

install(TARGETS tapsmith)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

# The program writes these itself as it is installed, so they match it whichever targets were built.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  set(man_page ${CMAKE_CURRENT_BINARY_DIR}/tapsmith.1)
  set(completion ${CMAKE_CURRENT_BINARY_DIR}/tapsmith.bash)
  install(CODE "
    execute_process(COMMAND \"$<TARGET_FILE:tapsmith>\" --man-page COMMAND gzip -9n
                    OUTPUT_FILE \"${man_page}.gz\" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND \"$<TARGET_FILE:tapsmith>\" --bash-completion
                    OUTPUT_FILE \"${completion}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME tapsmith)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Tapsmith project")
set(CPACK_PACKAGE_DESCRIPTION
    "Tapsmith turns recordings of C64, VIC-20, C16 and PET cassettes into TAP
images, recovers worn tapes, and lists and extracts their files. It also
writes programs as TAP images or audio, in the ROM format and turbo formats.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
# The dependencies are read from the linked program, so they cannot fall behind it.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
