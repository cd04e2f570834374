tapsmith_tests(core tapsmith_core)
