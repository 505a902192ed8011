kwise_add_library(baselines)
target_link_libraries(kwise_baselines PUBLIC kwise::impl absl::flat_hash_map Boost::headers fmt::fmt PkgConfig::xxhash
                                             Threads::Threads ${CMAKE_DL_LIBS})
kwise_add_tests(kwise::baselines)
