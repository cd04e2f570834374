#pragma once

#include <vector>

#include "dsp/pulse_train.hpp"

namespace tapsmith::dsp {

/// Pulses of about one length, in seconds.
struct Cluster {
    float mean = 0;
    float shortest = 0;
    float longest = 0;
    std::size_t count = 0;
};

/// How measured pulses group by length: the cheap test of whether a harder reading is needed.
class Clusters {
public:
    explicit Clusters(PulseView pulses);

    [[nodiscard]] std::span<const Cluster> all() const { return clusters_; }

    /// Whether every pulse clearly belongs to one of a few lengths, with no stray and no gap, and
    /// the lengths are the saver's own, not blends that a phase shift has made of neighbours.
    [[nodiscard]] bool leave_no_doubt() const { return clean_; }

    struct Fit {
        float speed = 1;    ///< Against the clusters' means.
        float quality = 0;  ///< 1 where every pulse is on its mean, 0 where they lie anywhere.
    };
    /// For some of the pulses that were clustered.
    [[nodiscard]] Fit fit_of(PulseView pulses) const;

private:
    std::vector<Cluster> clusters_;  ///< Shortest first; strays are left out.
    bool clean_ = false;
};

}  // namespace tapsmith::dsp
