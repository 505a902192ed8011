# The header-only library as a CMake package: find_package(kwise) gives kwise::impl.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/kwise)
set_target_properties(kwise_impl PROPERTIES EXPORT_NAME impl)
install(TARGETS kwise_impl EXPORT kwise INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY impl/kwise TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp" PATTERN testing EXCLUDE)
install(EXPORT kwise NAMESPACE kwise:: FILE kwise-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(kwise-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/kwise-config-version.cmake DESTINATION ${package_dir})
