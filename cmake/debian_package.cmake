# The .deb. `./run package` makes it, from the preset "package".
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The kwise authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The kwise command checks a hash family's claim of independence, measures what
it costs and buys in a table, and gates performance regressions. With it come
a header-only C++20 library of the families and tables, and a CMake package
through which a project adds its own table.")

set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For checking a hash from its source, and for the key sets "words" and "macs".
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++ | c++-compiler, clang-16, libllvm16, wamerican, ieee-data")
# For registering a table.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "cmake, pkg-config, libabsl-dev, libbenchmark-dev, libfmt-dev, libxxhash-dev, librapidcheck-dev")

install(FILES LICENSE TYPE DOC RENAME copyright)

if(kwise_all_flags MATCHES "-m(arch|cpu)=native")
  set(CPACK_KWISE_REFUSAL "This build is for this machine's CPU, and would crash on an older one. Use ./run package, \
or configure with -DKWISE_NATIVE=OFF and no -march=native.")
elseif(NOT TARGET kwise_properties)
  set(CPACK_KWISE_REFUSAL "The package would lack kwise::properties. Install librapidcheck-dev, and configure again.")
elseif(NOT TARGET kwise-read)
  set(CPACK_KWISE_REFUSAL "The package would lack kwise-read. Install clang-16 and llvm-16-dev, and configure again.")
elseif(kwise_missing_licences)
  set(CPACK_KWISE_REFUSAL "The package would lack licences from /usr/share/doc. Reinstall: ${kwise_missing_licences}")
endif()
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/cpack_project.cmake)
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
