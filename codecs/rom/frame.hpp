#pragma once

#include <array>

#include "codecs/rom/evidence.hpp"

namespace tapsmith::codecs::rom {

/// The 20 pulses that a slot should hold, as shares of its duration.
struct Frame {
    std::array<float, pulses_per_byte> lengths{};
    /// How late each starts, against the mean time of that edge.
    std::array<float, pulses_per_byte> delays{};
    /// The most that each can add to the odds of a bit, in nats; 0 for one that is lost.
    std::array<float, pulses_per_byte> weights{};
    bool whole = false;  ///< The tape has exactly these pulses.
};

/// Where pulses are split, merged or missing, this goes by the times of the edges that are left.
Frame frame_of(const Pulses& pulses, const Slot& slot, const Shape& shape);

}  // namespace tapsmith::codecs::rom
