# Language level, warnings and sanitizers for every target.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(MSVC)
  add_compile_options(/W3 /utf-8)
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
  # Nothing reads errno or the floating-point flags, and keeping them stops loops vectorizing.
  add_compile_options(-fno-math-errno -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 raises these inside std::string and std::vector when it optimizes (GCC bug 105651 and
    # its kin). The sanitizers check the same things.
    add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread)
  endif()
  if(TAPSMITH_WERROR)
    add_compile_options(-Werror)
  endif()
endif()

if(TAPSMITH_SANITIZE)
  add_compile_options(-fsanitize=${TAPSMITH_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS TAPSMITH_SANITIZED)
  add_link_options(-fsanitize=${TAPSMITH_SANITIZE})
endif()
