kwise_add_library(bench)
target_link_libraries(kwise_bench PUBLIC kwise::baselines kwise::reports
                                  PRIVATE benchmark::benchmark nlohmann_json::nlohmann_json)
# These instantiate every table with every family, and are most of the build: apart, they can use both cores.
file(GLOB contenders timing/contenders/*.cpp)
set_source_files_properties(${contenders} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
kwise_add_tests(kwise::bench)
