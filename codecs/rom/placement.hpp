#pragma once

#include <optional>
#include <span>
#include <vector>

#include "codecs/rom/runs.hpp"

namespace tapsmith::codecs::rom {

/// More than any ROM can save in one block.
inline constexpr std::size_t most_payload = 0x10000;

/// Where a run lies in its block.
struct Place {
    bool repeat = false;
    std::ptrdiff_t offset = 0;  ///< Of its first slot in the payload; the countdown is negative.
};

/// Finds the places of the runs of one block: by countdown, by what they share with the other
/// copy, by time, and by the end, where the payload's `size` is known. A run whose place is in
/// doubt gets none.
std::vector<std::optional<Place>> place_runs(const Pulses& pulses, std::span<const Run> runs,
                                             std::optional<std::size_t> size);

}  // namespace tapsmith::codecs::rom
