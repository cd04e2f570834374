#pragma once

#include <limits>

#include "core/audio.hpp"
#include "live/gap_log.hpp"

namespace tapsmith::live {

/// Mono sound on its way to the audio callback. A run is the sound from one jump to the next.
class PlaybackBuffer {
public:
    /// `format` is the device's. It gets `lead_in_frames` of silence first, to settle.
    PlaybackBuffer(AudioFormat format, double seconds, std::uint64_t lead_in_frames);

    // For one thread at a time.

    /// None after a restart, until the callback has dropped the old run. So a run begins with a
    /// full buffer.
    [[nodiscard]] std::size_t room() const;
    /// No more than there is room for. `frame` is where on the tape the samples begin.
    void put(std::uint64_t frame, std::span<const float> samples, bool last);
    /// Drops what is waiting, and begins a new run.
    void restart();
    /// How many frames of this run the device has been given.
    [[nodiscard]] std::uint64_t given() const;

    // For any thread.

    void pause(bool paused) { paused_ = paused; }
    [[nodiscard]] bool paused() const { return paused_; }
    [[nodiscard]] bool all_given() const { return ring_.popped() >= end_; }
    /// How many frames of silence the device has been given since the last sound.
    [[nodiscard]] std::uint64_t silence_given() const { return silence_given_; }
    GapLog& underruns() { return underruns_; }

    /// From the callback. Puts the sound on every channel of `interleaved`, which is silent.
    void fill(std::span<float> interleaved, bool after_gap);

private:
    static constexpr std::uint64_t no_end = std::numeric_limits<std::uint64_t>::max();

    std::size_t channels_;
    Ring<float> ring_;
    GapLog underruns_;
    // These two count the ring's samples, and adding `to_tape_` makes such a count a tape's frame.
    std::atomic<std::uint64_t> run_start_ = 0;
    std::atomic<std::uint64_t> end_ = no_end;
    std::atomic<std::uint64_t> to_tape_ = 0;
    std::atomic<std::uint64_t> silence_given_ = 0;
    std::atomic<bool> paused_ = false;
    std::uint64_t lead_in_frames_;
};

}  // namespace tapsmith::live
