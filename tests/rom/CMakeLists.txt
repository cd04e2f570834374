tapsmith_tests(rom tapsmith_codecs)
