#pragma once

#include <optional>
#include <string_view>

#include "core/bytes.hpp"
#include "core/pulses.hpp"

// A TAP file: a signature of 12 bytes, version, machine, video, a spare byte, the length of the
// data in 32 bits, then the data. A byte other than 0 is that many TAP units. A 0 is a pause of no
// stated length in version 0, and is followed by 24 bits of cycles in versions 1 and 2. The entries
// of version 2 are half-waves.
namespace tapsmith::io {

inline constexpr std::string_view c64_tap_signature = "C64-TAPE-RAW";
inline constexpr std::string_view c16_tap_signature = "C16-TAPE-RAW";
inline constexpr std::size_t tap_header_size = 20;
inline constexpr std::size_t tap_length_offset = 16;

/// What most tools take a zero in version 0 to mean.
inline constexpr double version_0_pause_cycles = 20000;

/// The whole file; by default version 2 for a C16, else 1. Each pulse is rounded to the nearest
/// unit, and the pauses make up for the rounding, so that the TAP lasts as long as the tape.
Bytes to_tap(const Tape& tape, std::optional<int> version = {});

}  // namespace tapsmith::io
