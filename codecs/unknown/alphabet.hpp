#pragma once

#include <vector>

#include "core/pulses.hpp"

namespace tapsmith::codecs {

/// A length that many pulses share.
struct Letter {
    Cycles length = 0;
    std::size_t count = 0;
};

/// Enough pulses to show their lengths, and few enough for wow not to smear them.
inline constexpr std::size_t alphabet_window = 512;

/// The few distinct lengths that nearly all of these pulses have, the commonest first: one for a
/// leader, more for data, none for noise.
std::vector<Letter> alphabet_of(const Pulses& pulses, PulseRange range);

/// Whether a leader or data, in any format, lasts for two windows somewhere in `range`.
bool holds_signal(const Pulses& pulses, PulseRange range);

/// The letter that is nearest to `length`, which must not be sought in an empty alphabet.
std::size_t nearest_letter(const std::vector<Letter>& alphabet, Cycles length);

/// Whether `length` is within `tolerance` of a letter, as a share of that letter.
bool is_letter(const std::vector<Letter>& alphabet, Cycles length, float tolerance);

}  // namespace tapsmith::codecs
