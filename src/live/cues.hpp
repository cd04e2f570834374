#pragma once

#include <optional>
#include <vector>

#include "core/contents.hpp"

// The places that `play` can skip to.
namespace tapsmith::live {

/// A file, or data in no known format, which is what most games load their levels from.
struct Cue {
    double seconds = 0;
    const TapeFile* file = nullptr;
    std::size_t number = 0;  ///< The file's, as `list` counts.
};

/// In order of time. They point into `contents`.
std::vector<Cue> cues_of(const Contents& contents);

/// The index of the last cue that has begun by then.
std::optional<std::size_t> cue_at(std::span<const Cue> cues, double seconds);

/// Nothing after the last cue.
std::optional<double> skip_forward(std::span<const Cue> cues, double seconds);

/// To the start of this cue or, if it has only just begun, of the one before.
double skip_back(std::span<const Cue> cues, double seconds);

}  // namespace tapsmith::live
