#pragma once

#include <vector>

#include "codecs/rom/format.hpp"
#include "core/contents.hpp"

// What the machine's own loader makes of a block. It is far less forgiving than our reader.
namespace tapsmith::codecs::rom {

/// The shortest leader that is written where one has to be replaced.
inline constexpr std::size_t least_leader = 1500;

/// The loader follows pulses that are this much longer or shorter than nominal, but not a fifth.
inline constexpr double widest_followed_scale = 0.15;

/// The length of the short pulse as the loader learns it from the leader of a first copy, or as
/// the bytes show it where there is no leader. `guess` must be within a quarter of it.
Cycles learnt_short_pulse(const Pulses& pulses, PulseRange leader, Cycles guess);

/// The noise in a leader that the loader may take for the start of a block.
std::vector<PulseRange> false_starts(const Pulses& pulses, PulseRange leader, const Timing& timing);

/// Sets `loads_as_recorded` for the two copies of a block whose leader has `scale` times the
/// nominal length. Each must be flawless: the loader can take 31 bytes from the repeat, but in
/// either copy a single swapped pair is enough to make it lose its place.
void try_loading(const Pulses& pulses, ByteView payload, const Timing& nominal, double scale,
                 Block& first, Block& repeat);

}  // namespace tapsmith::codecs::rom
