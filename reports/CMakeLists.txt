kwise_add_library(reports)
target_link_libraries(kwise_reports PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json Boost::headers)
kwise_optimise_lightly(kwise_reports PRIVATE)
kwise_add_tests(kwise::reports nlohmann_json::nlohmann_json)
