tapsmith_layer(live LAYERS core dsp codecs LIBRARIES PkgConfig::portaudio)
