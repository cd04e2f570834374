#pragma once

#include "cli/live/capture_files.hpp"
#include "cli/live/sound_card.hpp"

// The part of `record` during which the tape runs.
namespace tapsmith::cli {

struct RecordChoices {
    CardChoices card;
    LoadChoices load;
    std::optional<int> tap_version;
    std::optional<double> duration;
    std::optional<double> longest_silence;
};

/// How a capture went.
struct Recorded {
    CaptureFiles::Failures failures;
    float highest_peak = 0;
    std::string device_loss;  ///< Empty unless the device went away.
    std::string overruns;     ///< Their count and times; empty if there were none.
};

/// Captures to both files and shows how it goes, until `stop` or the choices end it.
Recorded record_tape(const CapturePaths& paths, const RecordChoices& choices,
                     const io::StopRequest& stop, Console& console);

}  // namespace tapsmith::cli
