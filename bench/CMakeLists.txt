kwise_add_library(bench)
target_link_libraries(kwise_bench PUBLIC kwise::baselines kwise::reports
                                  PRIVATE benchmark::benchmark nlohmann_json::nlohmann_json)
# These instantiate every table with every family, and are most of the build: apart, they can use both cores.
file(GLOB contenders timing/contenders/*.cpp)
set_source_files_properties(${contenders} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
kwise_add_tests(kwise::bench)

if(KWISE_BUILD_TESTS)
  add_executable(awkward_benchmarks gate/samples/awkward.cpp)
  target_link_libraries(awkward_benchmarks PRIVATE benchmark::benchmark)
  set_target_properties(awkward_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME gate_script.gates_against_local_refs
           COMMAND ${PROJECT_SOURCE_DIR}/.ci/gate_test.sh $<TARGET_FILE:kwise> $<TARGET_FILE:awkward_benchmarks>)
  # gate/calibrate builds its own copies. This one keeps the source under the compiler's and the linter's eye.
  add_library(calibration_benchmarks OBJECT gate/samples/calibration.cpp)
  target_compile_definitions(calibration_benchmarks PRIVATE WORK_PERCENT=110 HUGE_PAGES=true)
  target_link_libraries(calibration_benchmarks PRIVATE benchmark::benchmark)
  # The same for this one, which is built by hand with the flags to be measured.
  add_library(plain_loops OBJECT timing/samples/plain_loops.cpp)
  target_link_libraries(plain_loops PRIVATE kwise::impl absl::flat_hash_map)
  target_compile_options(plain_loops PRIVATE -O0)
endif()
