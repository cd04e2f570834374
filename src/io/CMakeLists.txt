tapsmith_layer(io LAYERS core LIBRARIES PkgConfig::sndfile ZLIB::ZLIB)
