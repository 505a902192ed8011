kwise_add_library(bench)
target_link_libraries(kwise_bench PUBLIC kwise::baselines kwise::reports
                                  PRIVATE benchmark::benchmark nlohmann_json::nlohmann_json)
kwise_add_tests(kwise::bench)
