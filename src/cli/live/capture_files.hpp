#pragma once

#include <mutex>

#include "cli/console.hpp"
#include "io/audio_writer.hpp"
#include "io/growing_tap.hpp"

namespace tapsmith::cli {

struct CapturePaths {
    std::string tap;
    std::string sound;
    bool sound_is_spool = false;  ///< The user did not ask for it.
    bool force = false;
};

/// Makes sure that both files can be written, and changes nothing. Without an `audio` path the
/// sound goes beside the TAP, under a name that is free.
CapturePaths plan_capture(const std::string& tap, const std::string& audio, bool force,
                          Console& console);

/// A warning if the disk may fill up within `seconds` of sound.
std::optional<std::string> check_room(const CapturePaths& paths, AudioFormat format,
                                      double seconds);

/// The sound and the quick TAP of a capture, readable at every moment. One thread adds to them and
/// any may ask how they fare. When one cannot be written, the other goes on.
class CaptureFiles {
public:
    CaptureFiles(const CapturePaths& paths, AudioFormat format, Clock clock,
                 std::optional<int> tap_version);

    void add_sound(std::span<const float> interleaved);
    void add_pulses(const Pulses& pulses);
    void close();

    /// Why and when each stopped growing; empty while it is whole.
    struct Failures {
        std::string sound;
        std::string tap;
    };
    [[nodiscard]] Failures failures() const;
    /// For the thread that adds: whether either is still being written.
    [[nodiscard]] bool keeps_anything() const { return sound_ || tap_; }

private:
    void note(std::string& failure, const std::exception& error);

    AudioFormat format_;
    std::uint64_t samples_ = 0;
    io::File sound_file_;
    std::optional<io::AudioWriter> sound_;
    std::optional<io::GrowingTap> tap_;
    mutable std::mutex failures_mutex_;
    Failures failures_;
};

}  // namespace tapsmith::cli
