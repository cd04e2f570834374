#pragma once

#include <algorithm>
#include <cmath>

#include "core/pulses.hpp"

namespace tapsmith::codecs::encoding {

/// Makes the tape end in a pause of at least `seconds`, by lengthening any that it ends in.
inline void end_in_pause(Tape& tape, double seconds) {
    const auto wanted = static_cast<Cycles>(std::round(seconds * tape.clock.hertz()));
    if (tape.pulses.empty() || tape.pulses.lengths.back() < shortest_pause) {
        tape.pulses.add(wanted);
    } else {
        tape.pulses.lengths.back() = std::max(tape.pulses.lengths.back(), wanted);
    }
}

}  // namespace tapsmith::codecs::encoding
