kwise_add_tests(kwise::baselines kwise::reports)
