#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/audio.hpp"
#include "io/input.hpp"

namespace tapsmith::io {

/// Where the samples of a WAV file truly are.
struct WavLayout {
    Bytes format_chunk;
    std::uint64_t data_offset = 0;
    std::optional<std::uint64_t> data_size;  ///< Unknown for a pipe whose header does not say.
    std::string warning;                     ///< Empty unless the header was wrong.
};

/// Finds the samples whatever the sizes in the header say: recorders that crash or write to a pipe
/// leave them at 0 or $FFFFFFFF. Nothing unless it is a WAV of integers, floats, A-law or µ-law.
std::optional<WavLayout> find_wav_layout(Input& input);

/// A flawless header for that many bytes of samples: WAV, or RF64 beyond WAV's 4 GB.
Bytes wav_header(ByteView format_chunk, std::uint64_t data_size);

Bytes integer_format_chunk(AudioFormat format, int bits);

bool fits_plain_wav(std::uint64_t data_size);

}  // namespace tapsmith::io
