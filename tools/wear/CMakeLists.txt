tapsmith_layer(wear LAYERS dsp codecs)

add_executable(tapsmith-wear main.cpp)
target_link_libraries(tapsmith-wear PRIVATE tapsmith_wear tapsmith_io)
