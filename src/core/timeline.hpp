#pragma once

#include <string>
#include <vector>

#include "core/pulses.hpp"

namespace tapsmith {

/// Converts between pulse numbers and times. The tape must outlive it, unchanged.
class Timeline {
public:
    explicit Timeline(const Tape& tape);

    /// When the pulse starts; for the number of pulses, when the tape ends.
    [[nodiscard]] double seconds_at(std::size_t pulse) const;
    /// The pulse under way at that time; after the end, the number of pulses.
    [[nodiscard]] std::size_t pulse_at(double seconds) const;

private:
    const Tape* tape_;
    std::vector<double> cycles_at_mark_;
};

/// A place on a recording, as `12:03.4`.
std::string format_time(double seconds);

}  // namespace tapsmith
