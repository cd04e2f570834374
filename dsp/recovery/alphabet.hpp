#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/recovery/track.hpp"

namespace tapsmith::dsp::recovery {

/// The pulse lengths that a saver uses, in samples, and which of them tend to follow which.
class Alphabet {
public:
    static constexpr std::size_t most_symbols = 6;
    static constexpr unsigned symbol_bits = 3;

    Alphabet() = default;
    explicit Alphabet(std::vector<float> lengths);

    [[nodiscard]] const std::vector<float>& lengths() const { return lengths_; }
    [[nodiscard]] float shortest() const;

    /// In nats. `history` holds the symbols before it, the latest in the lowest bits.
    [[nodiscard]] float cost(std::uint32_t history, std::size_t symbol) const {
        return costs_[history % contexts][symbol];
    }

    /// Whether a pulse of this length is none of the symbols.
    [[nodiscard]] bool is_odd(float length) const;

    /// Keeps the lengths that the track uses, adds those that its odd pulses have in common, and
    /// learns the order of symbols where the lengths stay the same.
    void learn_from(const Track& track, bool drop_unused);
    void set_lengths(std::vector<float> lengths) { lengths_ = std::move(lengths); }

private:
    static constexpr std::size_t contexts = 1U << (3 * symbol_bits);

    void learn_order(const Track& track);

    std::vector<float> lengths_;
    std::vector<std::array<float, most_symbols>> costs_;
};

}  // namespace tapsmith::dsp::recovery
