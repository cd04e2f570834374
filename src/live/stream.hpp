#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "core/audio.hpp"
#include "live/sound_system.hpp"

namespace tapsmith::live {

struct StreamRequest {
    Device device;
    std::optional<int> rate;    ///< Where the device lacks it, one that it has is taken.
    int channels = 2;           ///< Or as many as it has.
    double buffer_seconds = 0;  ///< For how long the program may be held up without a gap.
};

/// One call of the audio callback. One of the two spans is empty.
struct Transfer {
    std::span<const std::int16_t> input;
    std::span<float> output;  ///< Silent to begin with.
    bool after_gap = false;   ///< The device ran over or dry since the last call.
};

/// An open device. Failures are Errors that name it.
class Stream {
public:
    /// It must take no lock, allocate nothing and do no I/O. It must own all that it uses, since
    /// a device that hangs is left open with it.
    using Callback = std::function<void(const Transfer&)>;

    Stream(const StreamRequest& request, Direction direction);
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    [[nodiscard]] AudioFormat format() const { return format_; }
    /// How many frames lie between the callback and the socket.
    [[nodiscard]] std::uint64_t latency_frames() const { return latency_frames_; }

    void start(Callback callback);
    /// False once the device has failed, or has not called for seconds. Ask several times a
    /// second, from one thread at a time.
    bool is_running();

private:
    struct Shared;

    void check(int code) const;

    SoundSystem system_;
    std::string name_;
    std::unique_ptr<Shared> shared_;
    void* handle_ = nullptr;
    AudioFormat format_;
    std::uint64_t latency_frames_ = 0;
    bool started_ = false;
    std::uint64_t calls_seen_ = 0;
    std::chrono::steady_clock::time_point last_look_;
    std::chrono::steady_clock::duration waited_{};
};

}  // namespace tapsmith::live
