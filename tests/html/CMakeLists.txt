tapsmith_tests(html test_program tapsmith_cli nlohmann_json::nlohmann_json ZLIB::ZLIB)

add_test(NAME "html: the script finds and counts pulses"
         COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/pulses.test.mjs)
add_test(NAME "html: the page in a browser"
         COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/page.test.mjs $<TARGET_FILE:tapsmith>)
set_tests_properties("html: the page in a browser" PROPERTIES LABELS browser TIMEOUT 300)
