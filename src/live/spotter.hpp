#pragma once

#include <optional>
#include <vector>

#include "core/contents.hpp"

namespace tapsmith::live {

/// Names the files of a tape as they pass. It keeps only the pulses since the last file, and reads
/// them the less often the more there are, so neither memory nor work grows with the tape.
/// The files that it gives have their times on the whole tape, but their ranges mean nothing.
class Spotter {
public:
    explicit Spotter(Clock clock) : window_{clock} {}

    /// Takes the next pulses. The tape has run for `seconds`, which includes a pause under way.
    /// Returns the files that have now passed.
    std::vector<TapeFile> advance(const Pulses& pulses, double seconds);

    /// The file under the head, as far as it has come. Its verdict means nothing yet.
    [[nodiscard]] const std::optional<TapeFile>& passing() const { return passing_; }
    /// That of the latest file whose format tells.
    [[nodiscard]] std::optional<double> speed() const { return speed_; }
    [[nodiscard]] std::size_t pulses_kept() const { return window_.pulses.size(); }

private:
    void scan(double seconds);
    std::vector<TapeFile> take_passed(double seconds);
    void forget_the_spent();

    Tape window_;
    double window_seconds_ = 0;  ///< What makes a time in the window a time on the tape.
    /// The latest ROM-format file stays in the window, since it may describe later turbo files.
    PulseRange boot_;
    std::size_t told_end_ = 0;     ///< Of the last file that has passed.
    bool has_spent_ = false;       ///< Whether the window holds such files beside `boot_`.
    std::vector<TapeFile> files_;  ///< Those yet to pass, at the last scan.
    bool scan_is_stale_ = false;
    double scan_seconds_ = 0;
    std::optional<TapeFile> passing_;
    std::optional<double> speed_;
};

}  // namespace tapsmith::live
