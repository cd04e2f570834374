#include "dsp/recovery/silences.hpp"

#include <cmath>

namespace tapsmith::dsp::recovery {
namespace {

constexpr std::size_t gain_reach = 2;  // Pulses, as are the next two.
constexpr std::size_t silence_reach = 10;
constexpr std::ptrdiff_t border_pulses = 12;
constexpr float border_share = 0.5F;
// Twice the log-likelihood that a pulse gains by being there. Noise alone can be fitted for
// about 2.
constexpr float silent_evidence = 4;
constexpr float longest_pulse_seconds = 4e-3F;
constexpr double longest_bridge_seconds = 0.1;
constexpr float dropout_gain = 0.035F;

void mark_silent_pulses(std::vector<TrackPulse>& pulses, double rate) {
    std::vector<float> sums(pulses.size());
    std::vector<float> weights(pulses.size());
    std::vector<float> evidence(pulses.size());
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        weights[i] = pulses[i].heard_gain_weight + 1e-6F;
        sums[i] = pulses[i].heard_gain * weights[i];
    }
    const std::vector<float> near_sums = smoothed(sums, gain_reach);
    const std::vector<float> near_weights = smoothed(weights, gain_reach);
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        pulses[i].gain = std::max(near_sums[i] / near_weights[i], 0.0F);
        evidence[i] = std::min(pulses[i].gain * sums[i], 2 * silent_evidence);
    }
    evidence = smoothed(evidence, silence_reach);
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        pulses[i].silent = (evidence[i] < silent_evidence && pulses[i].gain < silent_gain) ||
                           pulses[i].end - pulses[i].start > longest_pulse_seconds * rate;
    }
    // A silence reaches up to the first pulse that is really there.
    const auto spread = [](auto from, auto to) {
        for (auto pulse = from; to - pulse > border_pulses; ++pulse) {
            if (!pulse->silent) continue;
            const auto stronger = [](const TrackPulse& a, const TrackPulse& b) {
                return a.gain < b.gain;
            };
            const float ahead = std::max_element(pulse + 1, pulse + border_pulses, stronger)->gain;
            if (pulse[1].heard_gain < border_share * ahead) pulse[1].silent = true;
        }
    };
    spread(pulses.begin(), pulses.end());
    spread(pulses.rbegin(), pulses.rend());
}

/// A short silence is more likely a dropout, through which the beat that was kept is the best
/// guess, unless the sound is clean enough to show that nothing is left.
void bridge_dropouts(std::vector<TrackPulse>& pulses, double rate) {
    const auto is_silent = [](const TrackPulse& pulse) { return pulse.silent; };
    for (auto first = std::find_if_not(pulses.begin(), pulses.end(), is_silent);
         first != pulses.end();) {
        first = std::find_if(first, pulses.end(), is_silent);
        const auto last = std::find_if_not(first, pulses.end(), is_silent);
        if (last == pulses.end()) return;
        const float span = last->start - first->start;
        float gain = 0;
        for (auto pulse = first; pulse != last; ++pulse)
            gain +=
                pulse->symbol == odd_symbol ? 0 : pulse->gain * (pulse->end - pulse->start) / span;
        if (span < longest_bridge_seconds * rate && gain > dropout_gain) {
            for (auto pulse = first; pulse != last; ++pulse)
                pulse->silent = pulse->end - pulse->start > longest_pulse_seconds * rate;
        }
        first = last;
    }
}

}  // namespace

void find_silences(std::vector<TrackPulse>& pulses, double rate) {
    mark_silent_pulses(pulses, rate);
    bridge_dropouts(pulses, rate);
}

}  // namespace tapsmith::dsp::recovery
