#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/contents.hpp"

// Timed from the wrong edges, each pulse is half of one pulse and half of the next. Two lengths
// become three, and the shortest never stands next to the longest.
namespace tapsmith::codecs {

inline constexpr std::string_view polarity_hint = "digitized in the wrong polarity";

/// Whether the stretch is data of two lengths that was timed from the wrong edges.
bool is_inverted(const Pulses& pulses, const UnknownStretch& stretch);

/// The tape as the right edges would have given it, pulse for pulse, in the stretches that have
/// the `polarity_hint`. Nothing where none has.
std::optional<Tape> with_polarity_undone(const Tape& tape,
                                         std::span<const UnknownStretch> stretches);

}  // namespace tapsmith::codecs
