# tapsmith_embed(TARGET NAME FILE [TEXT]) lets TARGET include "embedded/NAME.hpp", which holds FILE
# as tapsmith::embedded::NAME: an array of std::uint8_t, or with TEXT a std::string_view.
# FILE may be the output of a custom command in the calling folder.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(tapsmith_embed target name file)
    cmake_parse_arguments(PARSE_ARGV 3 ARG "TEXT" "" "")
    get_filename_component(file "${file}" ABSOLUTE)
    set(header "${PROJECT_BINARY_DIR}/generated/embedded/${name}.hpp")
    add_custom_command(
      OUTPUT "${header}"
      COMMAND ${CMAKE_COMMAND} -DNAME=${name} "-DINPUT=${file}" "-DOUTPUT=${header}"
              -DTEXT=${ARG_TEXT} -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      DEPENDS "${file}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      COMMENT "Embedding ${name}"
      VERBATIM)
    add_custom_target(embed_${name} DEPENDS "${header}")
    add_dependencies(generated_sources embed_${name})
    add_dependencies(${target} embed_${name})
    target_include_directories(${target} SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/generated")
  endfunction()
  return()
endif()

# Run as a script, this file writes the header. It lists elements, since compilers limit the length
# of a string literal.
file(READ "${INPUT}" hex HEX)
string(REPEAT "." 32 line)
string(REGEX REPLACE "(${line})" "\\1\n" hex "${hex}")
if(TEXT)
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," elements "${hex}")
  set(definition "inline constexpr char ${NAME}_letters[] = {\n${elements}0};
inline constexpr std::string_view ${NAME}{${NAME}_letters, sizeof ${NAME}_letters - 1};")
else()
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," elements "${hex}")
  set(definition "inline constexpr std::uint8_t ${NAME}[] = {\n${elements}};")
endif()
file(WRITE "${OUTPUT}" "#pragma once
#include <cstdint>
#include <string_view>
namespace tapsmith::embedded {
${definition}
}
")
