# The tests of the checkout as a whole.
if(NOT KWISE_BUILD_TESTS)
  return()
endif()

add_test(NAME layout.the_source_follows_its_map_and_the_manual_its_links
         COMMAND ${PROJECT_SOURCE_DIR}/.ci/layout_test.py)

# Each function test_NAME of run_test.sh is a test run_script.NAME.
set(run_test_script ${PROJECT_SOURCE_DIR}/run_test.sh)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${run_test_script})
file(STRINGS ${run_test_script} run_tests REGEX "^test_[a-z_]+\\(\\) {$")
list(TRANSFORM run_tests REPLACE "^test_([a-z_]+).*" "\\1")
foreach(name IN LISTS run_tests)
  add_test(NAME run_script.${name} COMMAND bash ${run_test_script} ${name})
endforeach()
