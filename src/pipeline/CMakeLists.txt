tapsmith_layer(pipeline LAYERS dsp codecs)
