kwise_add_tests(kwise::impl)
