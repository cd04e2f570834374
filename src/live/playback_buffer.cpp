#include "live/playback_buffer.hpp"

namespace tapsmith::live {

PlaybackBuffer::PlaybackBuffer(AudioFormat format, double seconds, std::uint64_t lead_in_frames)
    : channels_(format.channels),
      ring_(static_cast<std::size_t>(seconds * format.rate)),
      underruns_(format.rate),
      lead_in_frames_(lead_in_frames) {}

std::size_t PlaybackBuffer::room() const {
    return ring_.popped() < run_start_ || end_ != no_end ? 0 : ring_.room();
}

void PlaybackBuffer::put(std::uint64_t frame, std::span<const float> samples, bool last) {
    to_tape_ = frame - ring_.pushed();
    // Before the samples, or the callback could take their end for an underrun.
    if (last) end_ = ring_.pushed() + samples.size();
    ring_.push(samples);
}

void PlaybackBuffer::restart() {
    run_start_ = ring_.pushed();
    end_ = no_end;
}

std::uint64_t PlaybackBuffer::given() const {
    return std::max<std::uint64_t>(ring_.popped(), run_start_) - run_start_;
}

void PlaybackBuffer::fill(std::span<float> interleaved, bool after_gap) {
    const std::size_t frames = interleaved.size() / channels_;
    ring_.drop_until(run_start_);
    if (paused_ || lead_in_frames_ > 0) {
        lead_in_frames_ -= std::min<std::uint64_t>(lead_in_frames_, frames);
        silence_given_ += frames;
        return;
    }
    const bool was_sounding = silence_given_ == 0;
    const std::uint64_t first = ring_.popped();
    const std::size_t got = std::min<std::uint64_t>(frames, ring_.pushed() - first);
    // Before the samples leave, or `all_given` could be seen with the count of an earlier silence.
    if (got > 0) silence_given_ = 0;
    ring_.pop(interleaved.first(got));
    silence_given_ += frames - got;
    for (std::size_t frame = got; frame-- > 0;)
        std::fill_n(&interleaved[frame * channels_], channels_, float{interleaved[frame]});

    // Only a gap inside a run does harm.
    const auto note_if_inside = [this](std::uint64_t place) {
        if (place < end_ && place > run_start_) underruns_.note(place + to_tape_);
    };
    if (after_gap && was_sounding) note_if_inside(first);
    if (got < frames) note_if_inside(first + got);
}

}  // namespace tapsmith::live
