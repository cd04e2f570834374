#pragma once

#include "dsp/recovery/sequence_decoder.hpp"

namespace tapsmith::dsp::recovery {

/// The decoder keeps the beat through silence, with a gain near zero. This marks those pulses as
/// silent, and replaces the tracked gains, which lag, by means around each pulse.
void find_silences(std::vector<TrackPulse>& pulses, double rate);

/// A decoder that knows only endless sequences misreads the last pulses before a silence, and in
/// many formats they hold the checksum. This tries every way in which the signal could have
/// stopped.
void settle_endings(std::vector<TrackPulse>& pulses, const Equalized& sound,
                    const Alphabet& alphabet);

}  // namespace tapsmith::dsp::recovery
