#include "dsp/clusters.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "dsp/edges.hpp"

namespace tapsmith::dsp {
namespace {

// A float's exponent and first mantissa bits are a ready-made logarithm: 64 bins to the octave,
// from 31 microseconds to 8 ms.
constexpr int dropped_mantissa_bits = 17;
constexpr std::size_t length_bins = 512;
constexpr std::uint32_t first_length_bin =
    std::bit_cast<std::uint32_t>(0x1p-15F) >> dropped_mantissa_bits;
using LengthHistogram = std::array<std::uint32_t, length_bins>;

constexpr std::size_t peak_reach = 4;  // About 4%.
constexpr float closest_lengths =
    1.17F;  // No format has two nearer; the closest known are 1.25 apart.
constexpr std::size_t most_lengths = 5;
constexpr std::size_t stray_rarity = 400;
constexpr float safe_offset = 0.3F;   // Of the way to the next length.
constexpr float safe_spread = 0.15F;  // Of its own length.
// In the right polarity, halves differ clearly less within pulses than between them.
constexpr float unblended_ratio = 0.62F;
constexpr float noise_imbalance = 0.02F;  // A piece that is nearly all leader shows no more.
// Differences between a pulse's halves, against its length: the most for a marker, and for any.
constexpr float marker_imbalance = 0.08F;
constexpr float lopsided_share = 0.25F;
// How little one half may change against the other.
constexpr float steady_half_ratio = 0.25F;
constexpr std::size_t ragged_end_pulses = 3;
constexpr std::size_t most_pulses_for_fit = 24;

std::size_t bin_of_length(float length) {
    const std::uint32_t bin = std::bit_cast<std::uint32_t>(length) >> dropped_mantissa_bits;
    return std::clamp<std::uint32_t>(bin, first_length_bin, first_length_bin + length_bins - 1) -
           first_length_bin;
}

float length_of_bin(std::size_t bin) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(2 * (bin + first_length_bin) + 1)
                                << (dropped_mantissa_bits - 1));
}

/// The bins of the peaks, in order, where no higher peak is too near.
std::vector<std::size_t> peaks_of(const LengthHistogram& histogram) {
    LengthHistogram blurred{};
    for (std::size_t bin = peak_reach; bin + peak_reach < length_bins; ++bin) {
        for (std::size_t k = 0; histogram[bin] > 0 && k <= 2 * peak_reach; ++k) {
            blurred[bin + k - peak_reach] += histogram[bin] * (std::min(k, 2 * peak_reach - k) + 1);
        }
    }
    std::vector<std::size_t> peaks;
    for (std::size_t bin = 1; bin + 1 < length_bins; ++bin) {
        if (blurred[bin] < blurred[bin - 1] || blurred[bin] <= blurred[bin + 1]) continue;
        if (peaks.empty() || length_of_bin(bin) > closest_lengths * length_of_bin(peaks.back())) {
            peaks.push_back(bin);
        } else if (blurred[bin] > blurred[peaks.back()]) {
            peaks.back() = bin;
        }
    }
    return peaks;
}

std::vector<Cluster> clusters_around(const std::vector<std::size_t>& peaks,
                                     const LengthHistogram& histogram) {
    std::vector<Cluster> clusters(peaks.size());
    std::size_t nearest = 0;
    for (std::size_t bin = 0; bin < length_bins && !peaks.empty(); ++bin) {
        if (histogram[bin] == 0) continue;
        const float length = length_of_bin(bin);
        while (nearest + 1 < peaks.size() &&
               2 * length > length_of_bin(peaks[nearest]) + length_of_bin(peaks[nearest + 1]))
            ++nearest;
        Cluster& cluster = clusters[nearest];
        if (cluster.count == 0) cluster.shortest = length;
        cluster.longest = length;
        cluster.count += histogram[bin];
        cluster.mean += (length - cluster.mean) * histogram[bin] / cluster.count;
    }
    std::erase_if(clusters, [](const Cluster& cluster) { return cluster.count == 0; });
    return clusters;
}

bool are_tight(std::span<const Cluster> clusters) {
    for (std::size_t i = 0; i < clusters.size(); ++i) {
        const Cluster& cluster = clusters[i];
        const auto room_towards = [&](std::size_t other) {
            const float own = safe_spread * cluster.mean;
            return other < clusters.size()
                       ? std::min(safe_offset * std::abs(clusters[other].mean - cluster.mean), own)
                       : own;
        };
        const float below = room_towards(i - 1);
        const float above = room_towards(i + 1);
        if (cluster.mean - cluster.shortest > below || cluster.longest - cluster.mean > above)
            return false;
    }
    return !clusters.empty() && clusters.size() <= most_lengths;
}

/// A phase shift blends neighbours, and treble loss can swallow a short pulse. Both make further
/// lengths that may look tidy, but not with the equal halves that a saver writes.
bool are_as_written(PulseView pulses, std::size_t lengths) {
    std::vector<float> halves(2 * pulses.size());
    int lopsided = 0;
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        halves[2 * i] = pulses[i].low_half;
        halves[2 * i + 1] = pulses[i].length - pulses[i].low_half;
        lopsided +=
            std::abs(halves[2 * i] - halves[2 * i + 1]) > lopsided_share * pulses[i].length ? 1 : 0;
    }
    if (lopsided == 0) {
        if (lengths == 2) return true;
        const Imbalance imbalance = imbalance_of(halves);
        if (imbalance.even < std::max(unblended_ratio * imbalance.odd, noise_imbalance))
            return true;
    }

    // Where one half never changes, as in the any-polarity waveform, the other is the whole
    // message.
    std::array<float, 2> change{};
    for (std::size_t i = 2; i < halves.size(); ++i)
        change[i % 2] += std::abs(halves[i] - halves[i - 2]);
    return std::min(change[0], change[1]) < steady_half_ratio * std::max(change[0], change[1]);
}

/// A rare pulse is a marker if its halves are equal; a click moves only one edge.
bool is_deliberate(const Cluster& cluster, PulseView pulses) {
    return std::none_of(pulses.begin(), pulses.end(), [&](const Pulse& pulse) {
        return std::abs(pulse.length - cluster.mean) < safe_spread * cluster.mean &&
               std::abs(2 * pulse.low_half - pulse.length) > marker_imbalance * pulse.length;
    });
}

}  // namespace

Clusters::Clusters(PulseView pulses) {
    // The first and last pulses of a stretch are often stretched or cut, on the best of tapes.
    if (pulses.size() <= 2 * ragged_end_pulses) return;
    pulses = pulses.subspan(ragged_end_pulses, pulses.size() - 2 * ragged_end_pulses);

    // Two histograms, since counting a steady tone in one would wait on a single counter.
    std::array<LengthHistogram, 2> histograms{};
    unsigned flaws = 0;
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        ++histograms[i % 2][bin_of_length(pulses[i].length)];
        flaws |= pulses[i].doubt | static_cast<unsigned>(pulses[i].after_gap);
    }
    LengthHistogram& histogram = histograms[0];
    for (std::size_t bin = 0; bin < length_bins; ++bin) histogram[bin] += histograms[1][bin];

    clusters_ = clusters_around(peaks_of(histogram), histogram);
    const auto is_rare = [&](const Cluster& cluster) {
        return cluster.count < 2 + pulses.size() / stray_rarity;
    };
    clean_ = flaws == 0 && are_tight(clusters_) &&
             (clusters_.size() == 1 || are_as_written(pulses, clusters_.size())) &&
             std::all_of(clusters_.begin(), clusters_.end(), [&](const Cluster& cluster) {
                 return !is_rare(cluster) || is_deliberate(cluster, pulses);
             });
    std::erase_if(clusters_, is_rare);
}

Clusters::Fit Clusters::fit_of(PulseView pulses) const {
    if (pulses.empty() || clusters_.empty()) return {};
    pulses = pulses.first(std::min(pulses.size(), most_pulses_for_fit));
    float nominal = 0;
    float measured = 0;
    float offsets = 0;
    for (const Pulse& pulse : pulses) {
        std::size_t nearest = 0;
        for (std::size_t i = 1; i < clusters_.size(); ++i) {
            nearest += 2 * pulse.length > clusters_[i - 1].mean + clusters_[i].mean ? 1 : 0;
        }
        // Neighbouring lengths are typically 40% of the shortest apart.
        const float offset =
            std::abs(pulse.length - clusters_[nearest].mean) / (0.4F * clusters_[0].mean);
        offsets += std::min(offset, 0.5F);
        nominal += clusters_[nearest].mean;
        measured += offset < 0.5F ? pulse.length : clusters_[nearest].mean;
    }
    // Lengths spread evenly have a mean offset of a quarter.
    return {nominal / measured, std::max(1 - 4 * offsets / pulses.size(), 0.0F)};
}

}  // namespace tapsmith::dsp
