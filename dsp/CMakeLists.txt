tapsmith_layer(dsp LAYERS core LIBRARIES PkgConfig::kissfft PkgConfig::highway)
