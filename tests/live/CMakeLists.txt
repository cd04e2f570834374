tapsmith_tests(live test_program tapsmith_cli)
