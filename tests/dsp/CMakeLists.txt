tapsmith_tests(dsp tapsmith_dsp)
