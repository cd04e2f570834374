#pragma once

#include <vector>

#include "dsp/recovery/alphabet.hpp"
#include "dsp/recovery/edge_table.hpp"
#include "dsp/recovery/timing.hpp"

namespace tapsmith::dsp::recovery {

/// However clean the sound, swapping two pulses is held to cost no more nats than this. Real faults
/// are not Gaussian, and a click must not be able to buy an odd pulse.
inline constexpr float most_swap_cost = 50;

/// A piece of sound, made ready for the decoder.
struct Equalized {
    std::vector<float> samples;  ///< Through the whitening filter.
    float noise_variance = 1;
    std::vector<float> target;
    EdgeTable table;
    /// The pulses that a linear equalizer and edge timing give. They suggest odd pulses.
    std::vector<TrackPulse> hints;
    std::vector<float> levels;  ///< For each step, the rough gain.
    /// In nats, how far apart a short and a long pulse are from the same two in the other order.
    float swap_cost = 1;
};

/// Finds the sequence of pulses whose wave is most like the sound: a beam search in which every
/// sequence tracks its own phase, speed and gain. `width` is how many sequences stay alive.
Track decode_sequence(const Equalized& sound, const Alphabet& alphabet, const Wander& wander,
                      std::size_t width);

}  // namespace tapsmith::dsp::recovery
