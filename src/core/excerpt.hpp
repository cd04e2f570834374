#pragma once

#include <vector>

namespace tapsmith {

/// A short piece of a recording as the edge detector sees it: one channel, filtered.
struct Excerpt {
    double seconds = 0;  ///< When its first sample lies on the recording.
    double rate = 0;
    std::vector<float> samples;  ///< Full scale is 1. None if the recording has ended by then.
    std::vector<double> edges;   ///< In samples. They fall and rise in turn.
    bool first_falls = true;
};

}  // namespace tapsmith
