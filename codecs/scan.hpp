#pragma once

#include "core/contents.hpp"

namespace tapsmith::codecs {

/// Finds every file on the tape, in all formats, and the stretches that are in none.
/// `threads` is as for `thread_count`, and never changes the result.
Contents scan(const Tape& tape, unsigned threads = 1);

/// The pulses that a saver would write in place of `block.body`, for a block that is not damaged.
Pulses nominal_body(const TapeFile& file, const Block& block);

/// A flawless pilot for `block`, of about `cycles`, but never too short for the format's loader.
Pulses nominal_pilot(const TapeFile& file, const Block& block, double cycles);

}  // namespace tapsmith::codecs
