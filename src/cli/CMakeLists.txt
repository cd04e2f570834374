tapsmith_layer(cli LAYERS pipeline report io LIBRARIES CLI11::CLI11)
target_compile_definitions(tapsmith_cli PRIVATE TAPSMITH_VERSION="${PROJECT_VERSION}")

add_executable(tapsmith main.cpp)
target_link_libraries(tapsmith PRIVATE tapsmith_cli)
