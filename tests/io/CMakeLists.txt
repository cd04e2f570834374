tapsmith_tests(io tapsmith_io ZLIB::ZLIB PkgConfig::sndfile)
