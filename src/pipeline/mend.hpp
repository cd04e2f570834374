#pragma once

#include <vector>

#include "core/recording.hpp"

namespace tapsmith::pipeline {

/// Writes the blocks of sound files again where the tape would not load as recorded, and says
/// where. The tape keeps its timeline, and `contents` keeps its verdicts and follows the pulses.
std::vector<Repair> mend(Tape& tape, Contents& contents, unsigned threads = 1);

}  // namespace tapsmith::pipeline
