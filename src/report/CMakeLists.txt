tapsmith_layer(report LAYERS core LIBRARIES nlohmann_json::nlohmann_json)
