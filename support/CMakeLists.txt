kwise_add_library(support)
target_link_libraries(kwise_support PUBLIC fmt::fmt PRIVATE Boost::headers)
kwise_optimise_lightly(kwise_support PRIVATE)
kwise_add_tests(kwise::support)
