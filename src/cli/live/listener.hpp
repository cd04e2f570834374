#pragma once

#include <future>
#include <mutex>

#include "cli/live/displays.hpp"
#include "cli/loading.hpp"
#include "live/capture.hpp"
#include "live/spotter.hpp"

namespace tapsmith::cli {

/// Follows a capture on a thread of its own, which never waits for the terminal or for a decoder.
/// The capture must outlive it.
class Listener {
public:
    /// These run on that thread, and must not throw. The sound comes first, as it arrives.
    struct Hooks {
        std::function<void(std::span<const float> interleaved)> on_sound;
        std::function<void(const Pulses& pulses, const live::Gauges& gauges)> on_pulses;
    };

    Listener(live::Capture& capture, const LoadChoices& load, Hooks hooks = {});
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    /// Ends the capture.
    ~Listener();

    /// Brings the view up to date, and returns the files that have passed since the last time.
    std::vector<TapeFile> update();
    [[nodiscard]] const InputView& view() const { return view_; }

    [[nodiscard]] bool has_ended() const;
    /// Waits for the end. If measuring the pulses failed, the sound went on, and this throws why.
    void finish();

private:
    class Tee;

    void listen();
    void hear(const pipeline::Heard& heard);
    std::vector<TapeFile> spot(const Pulses& pulses);

    live::Capture* capture_;
    pipeline::DigitizeOptions options_;
    Hooks hooks_;
    live::Meter meter_;  ///< The listening thread's.

    std::mutex news_mutex_;
    live::Gauges latest_gauges_;
    Pulses unspotted_;

    live::Spotter spotter_;
    InputView view_;
    std::future<void> listening_;
};

}  // namespace tapsmith::cli
