kwise_add_library(props)
target_link_libraries(kwise_props PUBLIC kwise::baselines kwise::reports PRIVATE nlohmann_json::nlohmann_json)
kwise_add_tests(kwise::props)
