tapsmith_tests(cli test_program tapsmith_cli nlohmann_json::nlohmann_json ZLIB::ZLIB)
