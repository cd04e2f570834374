#pragma once

#include <optional>

#include "live/ring.hpp"

namespace tapsmith::live {

/// The places where sound was lost or held up: overruns in a capture, underruns in playback.
class GapLog {
public:
    explicit GapLog(int rate) : rate_(rate) {}

    /// From the audio callback. A gap that lasts for several calls stays at one frame, and is one.
    void note(std::uint64_t frame) {
        if (last_ == frame) return;
        last_ = frame;
        ++count_;
        unread_.push({&frame, 1});
    }

    [[nodiscard]] std::size_t count() const { return count_; }

    /// The times of the gaps since the last call, in seconds. For one thread.
    std::vector<double> take() {
        std::vector<double> times;
        for (std::uint64_t frame = 0; unread_.pop({&frame, 1}) > 0;)
            times.push_back(static_cast<double>(frame) / rate_);
        return times;
    }

private:
    /// Beyond this, gaps that nobody has asked for are only counted.
    static constexpr std::size_t most_unread = 4096;

    int rate_;
    Ring<std::uint64_t> unread_{most_unread};
    std::atomic<std::size_t> count_ = 0;
    std::optional<std::uint64_t> last_;
};

}  // namespace tapsmith::live
