#pragma once

#include "codecs/rom/runs.hpp"

namespace tapsmith::codecs::rom {

/// The farthest step from one marker to the next. The gap between two copies is longer.
inline constexpr int most_bridged_bytes = 3;

/// Follows the byte markers and their speed both ways from the byte at `seed`, within `bounds`.
/// Only clean bytes are read.
Run track(const Pulses& pulses, PulseRange bounds, std::size_t seed, const Shape& shape);

}  // namespace tapsmith::codecs::rom
