#include "io/limits.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace tapsmith::io {

void check_duration(double seconds) {
    constexpr double seconds_per_hour = 3600;
    if (seconds <= most_hours * seconds_per_hour) return;
    throw Error(
        fmt::format("it lasts over the limit of {} hours ({:.1f} or more). If that is its true "
                    "length, split it into one file for each side of a tape",
                    most_hours, seconds / seconds_per_hour));
}

void check_program_bytes(std::size_t bytes) {
    if (bytes <= most_program_bytes) return;
    throw Error(
        fmt::format("the programs come to over the limit of {} MiB. Take fewer for one tape",
                    most_program_bytes / mebibyte));
}

}  // namespace tapsmith::io
