tapsmith_tests(report tapsmith_report nlohmann_json::nlohmann_json)
