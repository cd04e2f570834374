#pragma once

#include <vector>

#include "core/contents.hpp"

namespace tapsmith::codecs::rom {

/// Finds the ROM-format files, in order, and the machine that they tell of. The caller fills in
/// the times in seconds.
Contents read_files(const Tape& tape, unsigned threads);

}  // namespace tapsmith::codecs::rom
