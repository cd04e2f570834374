#pragma once

#include <span>
#include <string>

#include "core/bytes.hpp"
#include "core/pulses.hpp"

// Every pulse of a tape, as page/pulses.js reads them. Numbers are 32 bits, little-endian.
//
//     step, pulses in a block, pulses, long pulses
//     for each block   its true length less that of its codes, in cycles, signed
//     for each long    its length in cycles
//     for each pulse   one byte: its length in steps, or 0 for the next long pulse
namespace tapsmith::report::html {

/// `step` is in cycles.
Bytes coded_pulses(std::span<const Cycles> lengths, unsigned step);

/// The code, packed. Its step is one TAP unit, or the fewest with which it fits `most_bytes`.
std::string packed_pulses(std::span<const Cycles> lengths, std::size_t most_bytes);

}  // namespace tapsmith::report::html
