kwise_add_library(props EXCEPT "(tables/model|read/lift)/")
target_link_libraries(kwise_props PUBLIC kwise::baselines kwise::reports PRIVATE Boost::headers nlohmann_json::nlohmann_json)

# Apart, as the command needs no RapidCheck.
if(TARGET rapidcheck)
  add_library(kwise_model STATIC tables/model/dictionary_model.cpp tables/model/test_registered.cpp)
  target_include_directories(kwise_model PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(kwise_model PUBLIC kwise::impl PRIVATE rapidcheck)
  # Its assertions name their file.
  target_compile_options(kwise_model PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
  kwise_optimise_lightly(kwise_model PRIVATE)
  kwise_compile_by_directory(kwise_model)
endif()

# A program of its own, so that nothing else needs LLVM. The command looks for it beside itself.
if(KWISE_LLVM_LIBRARY)
  add_executable(kwise-read read/lift/main.cpp read/lift/interpreter.cpp read/lift/intrinsics.cpp read/lift/memory.cpp
                            read/graph/builder.cpp read/graph/evaluate.cpp read/graph/graph.cpp)
  target_include_directories(kwise-read SYSTEM PRIVATE ${KWISE_LLVM_INCLUDE_DIR})
  target_compile_definitions(kwise-read PRIVATE KWISE_CLANG="${KWISE_CLANG}")
  target_link_libraries(kwise-read PRIVATE kwise::impl kwise::support ${KWISE_LLVM_LIBRARY})
  kwise_optimise_lightly(kwise-read PRIVATE)
  set_target_properties(kwise-read PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

kwise_add_tests(kwise::props kwise_model)
if(TARGET kwise_props_testing AND TARGET kwise-read)
  add_dependencies(kwise_props_testing kwise-read)
  add_executable(audit-prover read/testing/main.cpp)
  target_link_libraries(audit-prover PRIVATE kwise_props_testing)
  target_precompile_headers(audit-prover REUSE_FROM kwise_test_main)
  set_target_properties(audit-prover PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
