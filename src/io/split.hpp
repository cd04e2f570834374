#pragma once

#include <vector>

#include "core/contents.hpp"

namespace tapsmith::io {

/// A program with its loader and all that it loads later.
struct TapePart {
    std::size_t first_file = 0;  ///< Its files are [first_file, end_file) of the contents.
    std::size_t end_file = 0;
    PulseRange range;
};

/// Cuts a tape before each program that a user would load by hand.
std::vector<TapePart> split_into_programs(const Contents& contents, std::size_t pulse_count);

}  // namespace tapsmith::io
