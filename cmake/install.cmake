# What `cmake --install` gives: the library as a CMake package, the manual, and with the tools the command and the
# components `command` and `properties`.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(archive_dir ${CMAKE_INSTALL_LIBDIR}/kwise)
if(KWISE_BUILD_TOOLS)
  set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/kwise)
else()
  set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/kwise)
  set(any_architecture ARCH_INDEPENDENT)
endif()

# Exports each kwise_<name> as kwise::<name>, or if it follows INTERNAL as kwise::detail_<name>.
function(kwise_install_component component)
  cmake_parse_arguments(PARSE_ARGV 1 arg OPTIONAL "" "PUBLIC;INTERNAL")
  if(arg_OPTIONAL)
    set(optional OPTIONAL)
  endif()
  foreach(name IN LISTS arg_PUBLIC arg_INTERNAL)
    set_target_properties(kwise_${name} PROPERTIES EXPORT_NAME ${name})
    if(name IN_LIST arg_INTERNAL)
      # Nobody compiles against these, so their users need none of the libraries that are only headers.
      get_target_property(libraries kwise_${name} INTERFACE_LINK_LIBRARIES)
      list(TRANSFORM libraries REPLACE "(Boost|CLI11|nlohmann_json)::[A-Za-z0-9_]+" "$<BUILD_INTERFACE:\\0>")
      set_target_properties(kwise_${name} PROPERTIES EXPORT_NAME detail_${name} INTERFACE_LINK_LIBRARIES "${libraries}")
    endif()
    install(TARGETS kwise_${name} EXPORT kwise-${component} ARCHIVE DESTINATION ${archive_dir} ${optional}
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endforeach()
  install(EXPORT kwise-${component} NAMESPACE kwise:: DESTINATION ${package_dir})
endfunction()

kwise_install_component(impl PUBLIC impl)
install(DIRECTORY impl/kwise TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp" PATTERN testing EXCLUDE PATTERN fuzz EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN "build*" EXCLUDE)

if(KWISE_BUILD_TOOLS)
  install(TARGETS kwise)
  # What ./run builds to check a source file.
  add_custom_target(kwise_and_reader DEPENDS kwise)
  if(TARGET kwise-read)
    add_dependencies(kwise_and_reader kwise-read)
    install(TARGETS kwise-read OPTIONAL)
  endif()
  kwise_install_component(command PUBLIC command timing_flags INTERNAL cli bench props baselines reports support)
  # ./run builds the target kwise alone, and that much must install.
  add_dependencies(kwise kwise_command)
  if(TARGET kwise_properties)
    kwise_install_component(properties OPTIONAL PUBLIC properties INTERNAL model)
  endif()
  foreach(header IN LISTS kwise_staged_headers)
    cmake_path(GET header PARENT_PATH directory)
    install(FILES ${PROJECT_BINARY_DIR}/include/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${directory})
  endforeach()

  # Some or all of these are compiled into the command, so their licences go with it.
  foreach(package IN ITEMS libjs-chart.js libabsl-dev libcli11-dev libfmt-dev libxxhash-dev nlohmann-json3-dev)
    if(EXISTS /usr/share/doc/${package}/copyright)
      file(REAL_PATH /usr/share/doc/${package}/copyright licence)
      install(FILES ${licence} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences RENAME ${package})
    else()
      list(APPEND kwise_missing_licences ${package})
    endif()
  endforeach()
  if(kwise_missing_licences)
    install(CODE "message(WARNING \"Before you pass this kwise on, add the licences of: ${kwise_missing_licences}\")")
  endif()
endif()

configure_package_config_file(cmake/kwise-config.cmake.in kwise-config.cmake INSTALL_DESTINATION ${package_dir}
                              PATH_VARS archive_dir NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(kwise-config-version.cmake COMPATIBILITY AnyNewerVersion ${any_architecture})
install(FILES ${PROJECT_BINARY_DIR}/kwise-config.cmake ${PROJECT_BINARY_DIR}/kwise-config-version.cmake
        DESTINATION ${package_dir})
