#pragma once

#include <cstdint>
#include <vector>

namespace tapsmith::dsp::recovery {

/// Stands for a pulse of any length: a loader's marker, a splice, a short pause.
inline constexpr std::uint8_t odd_symbol = 7;

/// No pulse with a higher gain than this is silent.
inline constexpr float silent_gain = 0.3F;

/// One pulse of a decoded sequence. Times are in samples from the start of the piece.
struct TrackPulse {
    float start = 0;
    float middle = 0;
    float end = 0;
    std::uint8_t symbol = odd_symbol;
    bool silent = false;  ///< Nothing was heard here; the decoder only kept the beat.
    float stretch = 1;    ///< The tracked length of pulses against the alphabet's.
    float gain = 1;       ///< Against the channel's.
    float log_odds = 0;   ///< Against the best sequence that differs here.

    /// What the samples alone say, before any tracking; weights are inverse variances.
    float heard_end = 0;
    float heard_end_weight = 0;
    float heard_gain = 0;
    float heard_gain_weight = 0;

    [[nodiscard]] bool is_regular() const { return symbol != odd_symbol && !silent; }
};

struct Track {
    std::vector<TrackPulse> pulses;
    /// In nats: what it takes to describe the symbols and their timing.
    double description = 0;
};

}  // namespace tapsmith::dsp::recovery
