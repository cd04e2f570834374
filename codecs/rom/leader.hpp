#pragma once

#include "core/pulses.hpp"

namespace tapsmith::codecs::rom {

/// Where the leader begins that ends at `range.end`, or up to `missing` cycles before it. It is
/// followed through wow and dropouts, but not beyond `range.begin`.
std::size_t leader_begin(const Pulses& pulses, PulseRange range, Cycles short_pulse,
                         double missing);

/// How many pulses from `at` on are about `short_pulse` long, up to `most`.
std::size_t count_shorts(const Pulses& pulses, std::size_t at, Cycles short_pulse,
                         std::size_t most);

}  // namespace tapsmith::codecs::rom
