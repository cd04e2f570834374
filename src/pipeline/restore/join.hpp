#pragma once

#include "pipeline/restore/take.hpp"

namespace tapsmith::pipeline {

/// One take with the best of both, at the speed of `base`, and with its contents read anew.
/// No sound file of either is lost.
Take join_takes(const Take& base, const Take& other);

/// The sound file that has the same bytes and identity as `file`, or null.
const TapeFile* find_sound(const Contents& contents, const TapeFile& file);

}  // namespace tapsmith::pipeline
