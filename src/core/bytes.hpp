#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tapsmith {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// The usual reflected CRC-32, as zlib computes it.
std::uint32_t crc32_of(ByteView bytes);

std::uint8_t xor_of(ByteView bytes);

/// The little-endian number in `size` bytes at `offset`, which the caller knows to be in range.
std::uint32_t read_le(ByteView bytes, std::size_t offset, std::size_t size);

void append_le(Bytes& bytes, std::uint32_t value, std::size_t size);

void append(Bytes& bytes, ByteView more);

}  // namespace tapsmith
