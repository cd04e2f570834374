tapsmith_tests(turbo tapsmith_codecs)
target_compile_definitions(test_turbo PRIVATE DOCS_DIR="${PROJECT_SOURCE_DIR}/docs")
