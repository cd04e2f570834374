tapsmith_layer(codecs LAYERS core)
