kwise_add_tests(kwise::impl)
if(KWISE_BUILD_TESTS AND NOT KWISE_SANITIZE)
  add_test(NAME package.a_consumer_without_our_flags_builds_and_runs
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/samples/consumer/test.sh -G ${CMAKE_GENERATOR}
                   -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
  add_test(NAME package.files_built_with_different_flags_each_run_their_own_code
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/samples/mixed_flags/test.sh ${CMAKE_CXX_COMPILER})
  add_test(NAME docs.the_program_in_the_guide_to_the_map_prints_what_it_shows
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/samples/guide_test.sh ${CMAKE_CXX_COMPILER})
endif()
