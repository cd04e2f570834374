tapsmith_layer(core LIBRARIES ZLIB::ZLIB)
