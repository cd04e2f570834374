#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/audio.hpp"
#include "core/contents.hpp"
#include "core/pulses.hpp"

namespace tapsmith {

/// Normal: the low half of each pulse comes first, as on the machine's READ line.
enum class Polarity : std::uint8_t { normal, inverted };

/// The signal during one `trace_step_seconds`.
struct TracePoint {
    float level_db = 0;  ///< RMS against full scale.
    float speed = 1;     ///< Against that of some seconds before, so it shows wow.
    float quality = 0;   ///< 0 for no pulses or hopeless ones, to 1 for perfectly clean ones.
};

inline constexpr double trace_step_seconds = 0.05;

/// A stretch whose pulses are not the measured edges.
struct Repair {
    double seconds = 0;
    double duration_seconds = 0;
    std::string how;  ///< A lower-case phrase, such as "read as a sequence".
};

/// What digitizing found out about the sound.
struct RecordingFacts {
    AudioFormat format;
    double seconds = 0;
    std::string channel;        ///< "mono", "left", "right", "3", "left+right", "left-right".
    double normal_seconds = 0;  ///< How much signal had each polarity.
    double inverted_seconds = 0;
    float level_db = 0;       ///< RMS of the stretches with signal, against full scale.
    float clipped_share = 0;  ///< Of the samples with signal.
    float quality = 0;        ///< The mean of the trace's, over the stretches with signal.
    std::vector<TracePoint> trace;
    double high_pass_hz = 0;  ///< The filters that most of the signal went through.
    std::optional<float> low_pass_hz;
    std::vector<float> spectrum_db;  ///< Mean power of the signal, from 0 Hz up.
    double spectrum_step_hz = 0;
    std::vector<Repair> repairs;
};

/// A tape and all that is known of it.
struct Reading {
    Tape tape;
    Contents contents;
    std::optional<RecordingFacts> recording;  ///< Only when it came from audio.
};

}  // namespace tapsmith
