kwise_add_library(baselines)
target_link_libraries(kwise_baselines PUBLIC kwise::impl kwise::support absl::flat_hash_map Boost::headers
                                             PkgConfig::xxhash Threads::Threads ${CMAKE_DL_LIBS})
kwise_add_tests(kwise::baselines murmurhash)
