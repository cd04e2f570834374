tapsmith_layer(codecs LAYERS core)

file(GLOB loader_sources CONFIGURE_DEPENDS loaders/*.asm)
foreach(loader turbotape megasave ocean_new)
  set(image ${CMAKE_CURRENT_BINARY_DIR}/${loader}.bin)
  add_custom_command(
    OUTPUT ${image}
    COMMAND ${ACME} --strict-segments --format plain --outfile ${image} ${loader}.asm
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/loaders
    DEPENDS ${loader_sources}
    COMMENT "Assembling the ${loader} loader"
    VERBATIM)
  tapsmith_embed(tapsmith_codecs ${loader}_loader ${image})
endforeach()
