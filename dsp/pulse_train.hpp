#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/doubt.hpp"
#include "dsp/signal.hpp"

namespace tapsmith::dsp {

/// A pulse as heard. Times are in seconds.
struct Pulse {
    double start = 0;  ///< On the recording.
    float length = 0;  ///< To be written; a recovered pulse has its wow taken out.
    float low_half = 0;
    Doubt doubt = no_doubt;
    bool after_gap = false;  ///< It does not begin where the one before it ends.
    bool recovered = false;  ///< Its length is not a measured one.
};

using PulseTrain = std::vector<Pulse>;
using PulseView = std::span<const Pulse>;

/// The first pulse that starts at or after that time.
std::size_t first_from(PulseView pulses, double seconds);

/// The pulses that start within the interval.
PulseView pulses_in(PulseView pulses, Interval interval);

/// Times measured pulses from their other edges.
PulseTrain with_other_polarity(PulseView pulses);

/// Joins readings of overlapping sound so that no pulse is lost or doubled. Two readings may time
/// the same pulse differently, since equalizing moves its edges.
class Splicer {
public:
    /// `reach` is how far from a joint, in seconds, both readings can be relied on.
    explicit Splicer(double reach) : reach_(reach) {}

    struct Cut {
        std::size_t earlier_end = 0;
        std::size_t later_begin = 0;
        bool gap = false;  ///< Whether the later reading's first pulse follows a gap.
    };

    /// Where to change from one reading to the next, near that time. Call it for the joints in
    /// order.
    Cut cut(PulseView earlier, PulseView later, double seconds);

private:
    double reach_;
    /// By how much the latest reading runs late, summed over joints in a steady tone, where no
    /// pattern shows which pulse is which. The error must not add up to a whole pulse.
    double lateness_ = 0;
};

}  // namespace tapsmith::dsp
