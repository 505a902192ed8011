kwise_add_library(cli)
target_link_libraries(kwise_cli PUBLIC kwise::bench kwise::props
                                PRIVATE absl::strings CLI11::CLI11 nlohmann_json::nlohmann_json)
kwise_optimise_lightly(kwise_cli PRIVATE)

# What a results file says about the build. The commit is read at build time, as it changes without a new configure.
set(kwise_abseil_version "${absl_VERSION}")
if(NOT kwise_abseil_version)
  set(kwise_abseil_version "main branch")  # only its releases have a number
endif()
configure_file(build_info.hpp.in generated/build_info.hpp @ONLY ESCAPE_QUOTES)
add_custom_target(kwise_commit BYPRODUCTS generated/commit.hpp
                  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Doutput=generated/commit.hpp
                          -P ${PROJECT_SOURCE_DIR}/cmake/write_commit.cmake
                  COMMENT "Reading the commit" VERBATIM)
add_dependencies(kwise_cli kwise_commit)
target_include_directories(kwise_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# A project that holds kwise links its own command to kwise::command, and may well call it kwise.
if(PROJECT_IS_TOP_LEVEL)
  add_executable(kwise main.cpp)
  target_link_libraries(kwise PRIVATE kwise::cli)
  set_target_properties(kwise PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

kwise_add_tests(kwise::cli kwise_model nlohmann_json::nlohmann_json)
if(KWISE_BUILD_TESTS AND PROJECT_IS_TOP_LEVEL AND NOT KWISE_SANITIZE)
  add_test(NAME docs.the_commands_that_they_show_run
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs_test.py $<TARGET_FILE:kwise>)
  add_test(NAME workflow.its_shell_steps_gate_another_project
           COMMAND ${PROJECT_SOURCE_DIR}/examples/github/workflow_test.py $<TARGET_FILE:kwise>)
  set_tests_properties(docs.the_commands_that_they_show_run PROPERTIES TIMEOUT 600)
endif()
