#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/html/page.hpp"

// The places on a tape where something went wrong, and the sound there.
namespace tapsmith::report::html {

/// At some 10 kB for a long fault, they leave most of the page to the pulses.
inline constexpr std::size_t most_waveforms = 200;

/// The gravest first.
enum class MarkKind : std::uint8_t { damaged, mended, repair };

/// A fault in a file, or a repair to the recording.
struct Mark {
    MarkKind kind = MarkKind::damaged;
    double from_seconds = 0;
    double to_seconds = 0;
    std::string what;
    std::optional<std::size_t> file;
    std::optional<Excerpt> excerpt;
};

/// In order of time. If there are too many for all to get an excerpt, the gravest kind goes first,
/// and within a kind the files take turns.
std::vector<Mark> marks_of(const Reading& reading, const Sound& sound);

}  // namespace tapsmith::report::html
