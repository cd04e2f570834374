#pragma once

#include <cstdint>
#include <vector>

#include "dsp/recovery/track.hpp"

namespace tapsmith::dsp::recovery {

/// Odds beyond these are not told apart.
inline constexpr float certain_log_odds = 16;

/// The pulses of all the sequences that a decoder has tried, each linked to the one before it.
class PathTree {
public:
    using Index = std::int32_t;
    static constexpr Index root = -1;

    /// A sequence that came close, by its last pulse.
    struct Rival {
        Index last = root;
        float log_odds = certain_log_odds;
    };

    Index add(Index before, const TrackPulse& pulse, Rival rival) {
        nodes_.push_back({pulse, before, rival});
        return static_cast<Index>(nodes_.size()) - 1;
    }

    /// The sequence that ends there, with each pulse's odds against the rivals that differ from it.
    [[nodiscard]] std::vector<TrackPulse> trace(Index last) const;

private:
    struct Node {
        TrackPulse pulse;
        Index before;
        Rival rival;
    };

    std::vector<Node> nodes_;
};

}  // namespace tapsmith::dsp::recovery
