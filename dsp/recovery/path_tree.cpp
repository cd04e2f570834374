#include "dsp/recovery/path_tree.hpp"

#include <algorithm>
#include <cmath>

namespace tapsmith::dsp::recovery {
namespace {

// Sequences that have been apart for longer were lost in the same dropout, whose pulses are all
// in doubt from nearer rivals.
constexpr int longest_dispute = 64;

}  // namespace

std::vector<TrackPulse> PathTree::trace(Index last) const {
    std::vector<Index> path;
    for (Index node = last; node != root; node = nodes_[node].before) path.push_back(node);
    std::reverse(path.begin(), path.end());
    std::vector<TrackPulse> pulses;
    pulses.reserve(path.size());
    for (const Index node : path) {
        pulses.push_back(nodes_[node].pulse);
        pulses.back().log_odds = certain_log_odds;
    }

    for (std::size_t i = 0; i < path.size(); ++i) {
        const Rival rival = nodes_[path[i]].rival;
        if (rival.log_odds >= certain_log_odds) continue;
        Index other = rival.last;
        for (std::size_t k = i; k-- > 0 && i - k < longest_dispute && other != root;) {
            TrackPulse& pulse = pulses[k];
            const float slack = (pulse.end - pulse.start) / 4;
            while (other != root && nodes_[other].pulse.start > pulse.start + slack)
                other = nodes_[other].before;
            if (other == path[k] || other == root) break;
            const TrackPulse& theirs = nodes_[other].pulse;
            if (theirs.symbol != pulse.symbol || theirs.start < pulse.start - slack)
                pulse.log_odds = std::min(pulse.log_odds, rival.log_odds);
        }
    }
    return pulses;
}

}  // namespace tapsmith::dsp::recovery
