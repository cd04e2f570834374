#pragma once

#include <cstdint>

#include "core/pulses.hpp"

namespace tapsmith::benchmarks {

/// Prints, for each of a ladder of worn recordings, which files come out with and without recovery.
void run_ladder(std::uint64_t seed);

/// Prints how the verdicts on so many damaged turbo blocks compare with the truth.
void run_verdicts(std::size_t blocks, std::uint64_t seed);

/// What is left of a tape once it has been a TAP file: whole units, and no doubts.
Tape through_tap(const Tape& tape);

}  // namespace tapsmith::benchmarks
