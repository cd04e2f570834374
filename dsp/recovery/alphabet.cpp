#include "dsp/recovery/alphabet.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace tapsmith::dsp::recovery {
namespace {

// Measured lengths scatter by the first share; no format has two lengths within the second.
constexpr float same_length_share = 0.11F;
constexpr float distinct_symbol_share = 0.16F;
// Odd pulses this alike and this common are a symbol that was missed.
constexpr float cluster_width = 1.14F;
constexpr std::size_t fewest_for_new_symbol = 8;
constexpr std::size_t new_symbol_rarity = 200;
// A symbol this rare during discovery was a bump in the histogram.
constexpr std::size_t unused_rarity = 300;
// No symbol is ever ruled out: the order that was learnt may tip a close call, and no more.
constexpr float least_chance = 0.015F;
constexpr float context_prior_weight = 8;

bool is_apart(float length, const std::vector<float>& lengths, float share) {
    return std::none_of(lengths.begin(), lengths.end(), [&](float known) {
        return std::abs(length - known) < share * std::min(length, known);
    });
}

/// The most common length among the odd pulses, if it is common enough to be a symbol.
std::optional<float> common_odd_length(const Track& track) {
    std::vector<float> odd;
    for (const TrackPulse& pulse : track.pulses) {
        if (pulse.symbol == odd_symbol && !pulse.silent)
            odd.push_back((pulse.end - pulse.start) / pulse.stretch);
    }
    std::sort(odd.begin(), odd.end());
    std::size_t most = std::max(fewest_for_new_symbol, track.pulses.size() / new_symbol_rarity);
    std::optional<float> length;
    for (auto first = odd.begin(); first != odd.end(); ++first) {
        const std::size_t count =
            std::upper_bound(first, odd.end(), *first * cluster_width) - first;
        if (count <= most) continue;
        most = count;
        length = first[count / 2];
    }
    return length;
}

}  // namespace

Alphabet::Alphabet(std::vector<float> lengths) : lengths_(std::move(lengths)), costs_(contexts) {
    for (auto& costs : costs_) costs.fill(std::log(static_cast<float>(lengths_.size())));
}

float Alphabet::shortest() const {
    return *std::min_element(lengths_.begin(), lengths_.end());
}

bool Alphabet::is_odd(float length) const {
    return is_apart(length, lengths_, same_length_share);
}
void Alphabet::learn_from(const Track& track, bool drop_unused) {
    std::vector<std::size_t> counts(lengths_.size());
    for (const TrackPulse& pulse : track.pulses) {
        if (pulse.is_regular()) ++counts[pulse.symbol];
    }
    const std::size_t total = std::accumulate(counts.begin(), counts.end(), std::size_t{0});

    Alphabet kept;
    for (std::size_t symbol = 0; symbol < lengths_.size(); ++symbol) {
        const bool unused = drop_unused && counts[symbol] < total / unused_rarity;
        if (!unused && is_apart(lengths_[symbol], kept.lengths_, distinct_symbol_share))
            kept.lengths_.push_back(lengths_[symbol]);
    }
    const auto added = common_odd_length(track);
    if (added && kept.lengths_.size() < most_symbols &&
        is_apart(*added, kept.lengths_, distinct_symbol_share) && *added > shortest() / 2)
        kept.lengths_.push_back(*added);

    if (kept.lengths_ == lengths_) return learn_order(track);
    *this = Alphabet(kept.lengths_);
}

void Alphabet::learn_order(const Track& track) {
    using Counts = std::array<float, most_symbols>;
    std::vector<Counts> counts(contexts);
    Counts overall{};
    std::uint32_t history = 0;
    for (const TrackPulse& pulse : track.pulses) {
        if (pulse.is_regular()) {
            ++counts[history % contexts][pulse.symbol];
            ++overall[pulse.symbol];
        }
        history = history << symbol_bits | pulse.symbol;
    }
    const float total = std::accumulate(overall.begin(), overall.end(), 1.0F);
    for (std::size_t context = 0; context < contexts; ++context) {
        const float seen =
            std::accumulate(counts[context].begin(), counts[context].end(), context_prior_weight);
        for (std::size_t symbol = 0; symbol < lengths_.size(); ++symbol) {
            const float chance =
                (counts[context][symbol] + context_prior_weight * overall[symbol] / total) / seen;
            costs_[context][symbol] = -std::log(std::max(chance, least_chance));
        }
    }
}

}  // namespace tapsmith::dsp::recovery
