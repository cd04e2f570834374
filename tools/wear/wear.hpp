#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/audio.hpp"
#include "core/pulses.hpp"

/// A model of an old cassette in a cheap deck, for tests and benchmarks.
namespace tapsmith::wear {

/// The defaults are a healthy tape. `describe_settings` explains the fields.
struct Wear {
    double speed = 1;
    double wow = 0.002;
    double treble = 1;
    double phase = 15;
    double bass = 50;
    double echo = 0;
    double dropout = 0;
    double dropouts = 0.5;
    double splices = 0;
    double drive = 0;
    double clicks = 0;
    double snr = 36;
    double hum = -35;
    double level = -14;
    double invert = 0;
    double rate = 44100;
    double channels = 1;
    double skew = 0;
    double seed = 1;
};

/// Applies settings such as "snr=12 wow=0.02". Throws UsageError for one that is unknown or out of
/// range.
Wear with_settings(Wear wear, std::string_view settings);

/// A line for each setting, with its default.
std::string describe_settings();

struct Recording {
    AudioFormat format;
    std::vector<float> samples;  ///< Interleaved.
};

Recording play(const Tape& tape, const Wear& wear);

/// Plays a recording, which must outlive it, `times` over.
class Playback final : public AudioSource {
public:
    explicit Playback(const Recording& recording, std::size_t times = 1)
        : recording_(&recording), total_(recording.samples.size() * times) {}

    [[nodiscard]] AudioFormat format() const override { return recording_->format; }
    [[nodiscard]] std::optional<std::uint64_t> frames() const override {
        return total_ / format().channels;
    }
    std::size_t read(std::span<float> interleaved) override;

private:
    const Recording* recording_;
    std::size_t total_;
    std::size_t position_ = 0;
};

}  // namespace tapsmith::wear
