#pragma once

#include <string>
#include <string_view>

#include "core/bytes.hpp"

// Data travels in the page as base64, in which nothing from a tape can pass for markup.
namespace tapsmith::report::html {

std::string base64_of(ByteView bytes);

// These give the base64 of a zlib stream.

std::string packed_text(std::string_view text);
/// Measurements have runs but no phrases, and deflate does better and faster not to look for any.
std::string packed_measurements(ByteView bytes);

}  // namespace tapsmith::report::html
