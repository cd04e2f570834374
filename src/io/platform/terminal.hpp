#pragma once

#include <cstddef>

#include "io/platform/file.hpp"

namespace tapsmith::io {

/// Whether `stream` is a terminal that takes escape codes. On Windows this switches them on.
bool takes_escape_codes(const File& stream);

/// Whether it does, and the user has not asked for no colour by NO_COLOR.
bool takes_colour(const File& stream);

/// The width of the terminal on standard error; 80 where there is none.
std::size_t terminal_columns();
/// Its height; 24 where there is none.
std::size_t terminal_rows();

}  // namespace tapsmith::io
