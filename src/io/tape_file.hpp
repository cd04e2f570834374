#pragma once

#include <string>

#include "io/image.hpp"
#include "io/input.hpp"
#include "io/recognise.hpp"

namespace tapsmith::io {

/// Audio, TAP, DMP or CSW. For anything else it throws a FileError that says what the input is.
Container require_tape(const Input& input);

/// Reads a TAP, DMP or CSW file. Failures are FileErrors.
Image read_image(Input& input);
Image read_image(const std::string& path);

}  // namespace tapsmith::io
