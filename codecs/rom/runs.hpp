#pragma once

#include <optional>
#include <vector>

#include "codecs/rom/evidence.hpp"

namespace tapsmith::codecs::rom {

struct Countdown {
    bool repeat = false;
    std::size_t payload_at = 0;  ///< The slot after the countdown; may lie beyond its run.
};

/// Bytes that follow each other for certain. Some of them may be unreadable.
struct Run {
    Shape shape;
    std::vector<Slot> slots;  ///< Never empty.
    std::size_t end = 0;      ///< The pulse after the last byte, or after the end marker.
    bool closed = false;      ///< Short pulses follow, so a copy ends here.
    std::optional<Countdown> countdown;

    [[nodiscard]] std::size_t begin() const { return slots.front().pulse; }
    [[nodiscard]] std::size_t sure_bytes() const;
    [[nodiscard]] Cycles short_pulse() const;  ///< As it would be before the first byte.
};

/// Finds the ROM-format bytes on a tape, at any speed and in either polarity.
std::vector<Run> find_runs(const Pulses& pulses, unsigned threads);

}  // namespace tapsmith::codecs::rom
