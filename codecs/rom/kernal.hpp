#pragma once

#include "codecs/rom/format.hpp"
#include "core/contents.hpp"

// What the machine's own loader makes of a block. It is far less forgiving than our reader.
namespace tapsmith::codecs::rom {

/// The shortest leader that is written where one has to be replaced.
inline constexpr std::size_t least_leader = 1500;

/// The length of the short pulse as the loader learns it from the leader of a first copy, or as
/// the bytes show it where there is no leader. `guess` must be within a quarter of it.
Cycles learnt_short_pulse(const Pulses& pulses, PulseRange leader, Cycles guess);

/// Sets `loads_as_recorded` for the two copies of a block that holds `payload`.
void try_loading(const Pulses& pulses, ByteView payload, const Timing& timing, Block& first,
                 Block& repeat);

}  // namespace tapsmith::codecs::rom
