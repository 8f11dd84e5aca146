# The headers, and the files by which find_package and pkg-config find them wherever they are moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/dialex)
set(pkgconfig_dir ${CMAKE_INSTALL_DATADIR}/pkgconfig)

install(DIRECTORY include/dialex TYPE INCLUDE FILES_MATCHING PATTERN *.hpp PATTERN *.ipp)
install(TARGETS dialex EXPORT dialex-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT dialex-targets NAMESPACE dialex:: DESTINATION ${package_dir})

write_basic_package_version_file(dialex-config-version.cmake
    COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES .cmake/dialex-config.cmake ${PROJECT_BINARY_DIR}/dialex-config-version.cmake
    DESTINATION ${package_dir})

file(RELATIVE_PATH pkgconfig_to_include
    ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(.cmake/dialex.pc.in dialex.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dialex.pc DESTINATION ${pkgconfig_dir})
