#pragma once

#include "core/audio.hpp"
#include "live/gap_log.hpp"

namespace tapsmith::live {

/// Sound on its way from the audio callback to the thread that keeps it.
class CaptureBuffer {
public:
    CaptureBuffer(AudioFormat format, double seconds);

    /// From the callback. Whole frames, which are lost if they do not fit.
    void put(std::span<const std::int16_t> interleaved, bool after_gap);
    /// Returns how many frames there were.
    std::size_t take(std::span<float> interleaved);

    [[nodiscard]] std::uint64_t frames_put() const { return ring_.pushed() / channels_; }
    [[nodiscard]] std::uint64_t frames_taken() const { return ring_.popped() / channels_; }
    GapLog& overruns() { return overruns_; }

private:
    std::size_t channels_;
    Ring<std::int16_t> ring_;
    GapLog overruns_;
    std::vector<std::int16_t> taken_;
};

}  // namespace tapsmith::live
