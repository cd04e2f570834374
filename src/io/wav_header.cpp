#include "io/wav_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/timeline.hpp"

namespace tapsmith::io {
namespace {

constexpr std::size_t riff_header_size = 12;
constexpr std::size_t chunk_header_size = 8;
constexpr std::size_t plain_format_size = 16;
constexpr std::size_t extensible_format_size = 40;
constexpr std::uint32_t size_is_elsewhere = 0xFFFFFFFF;

Bytes bytes_at(Input& input, std::uint64_t offset, std::size_t size) {
    // Looking beyond a pipe's head would use up its bytes.
    if (!input.size() && offset + size > input.head().size()) return {};
    Bytes bytes(size);
    bytes.resize(input.read_at(offset, bytes));
    return bytes;
}

/// The name and size at `offset`, if a chunk can start there.
std::optional<Bytes> chunk_header_at(Input& input, std::uint64_t offset) {
    Bytes header = bytes_at(input, offset, chunk_header_size);
    const auto printable = [](std::uint8_t letter) { return letter >= ' ' && letter <= '~'; };
    if (header.size() < chunk_header_size ||
        !std::all_of(header.begin(), header.begin() + 4, printable)) {
        return std::nullopt;
    }
    return header;
}

/// An odd size should be followed by a zero, but some writers leave it out.
std::uint64_t after_chunk(Input& input, std::uint64_t offset, std::uint64_t size) {
    const std::uint64_t end = offset + size;
    if (size % 2 == 0) return end;
    const std::optional<Bytes> unpadded = chunk_header_at(input, end);
    const bool known = unpadded && (has_text(*unpadded, "data") || has_text(*unpadded, "fmt "));
    return known || (unpadded && !chunk_header_at(input, end + 1)) ? end : end + 1;
}

bool has_plain_samples(ByteView format) {
    constexpr unsigned extensible = 0xFFFE;
    constexpr std::array<unsigned, 4> integers_floats_alaw_ulaw{1, 3, 6, 7};
    if (format.size() < plain_format_size) return false;
    unsigned tag = read_le(format, 0, 2);
    if (tag == extensible && format.size() == extensible_format_size) tag = read_le(format, 24, 2);
    return std::count(integers_floats_alaw_ulaw.begin(), integers_floats_alaw_ulaw.end(), tag) > 0;
}

/// Whether the bytes from `offset` to the end are chunks or tags, and not more samples.
bool only_metadata_follows(Input& input, std::uint64_t offset) {
    if (offset + chunk_header_size > *input.size()) return true;
    const Bytes start = bytes_at(input, offset, 4);
    if (has_text(start, "ID3") || has_text(start, "TAG") || has_text(start, "LIST")) return true;
    const std::optional<Bytes> header = chunk_header_at(input, offset);
    return header && offset + chunk_header_size + read_le(*header, 4, 4) <= *input.size();
}

/// What sox, arecord, ffmpeg and others write when they cannot know the length.
bool is_placeholder(std::uint64_t size) {
    constexpr std::uint64_t two_gigabytes = std::uint64_t{1} << 31;
    constexpr std::uint64_t leeway = 0x10000;
    const auto just_under = [&](std::uint64_t round) {
        return size <= round && size + leeway > round;
    };
    return size == 0 || just_under(two_gigabytes) || just_under(2 * two_gigabytes);
}

void settle_data_size(Input& input, std::uint64_t stated, WavLayout& layout) {
    if (!input.size()) {
        if (!is_placeholder(stated)) layout.data_size = stated;
        return;
    }
    const std::uint64_t present = *input.size() - layout.data_offset;
    if (stated <= present &&
        only_metadata_follows(input, after_chunk(input, layout.data_offset, stated))) {
        layout.data_size = stated;
        return;
    }
    layout.data_size = present;
    const double bytes_per_second = std::max(read_le(layout.format_chunk, 8, 4), 1U);
    if (is_placeholder(stated)) {
        layout.warning =
            "its header gives no length, as after a crash; read to the end of the file";
    } else {
        constexpr double longest_to_show = 1e9;
        layout.warning =
            fmt::format("its header promises {} of sound but it has {}; {}",
                        format_time(std::min(stated / bytes_per_second, longest_to_show)),
                        format_time(present / bytes_per_second),
                        stated > present ? "it is cut short" : "read to the end of the file");
    }
}

std::uint64_t read_le_64(ByteView bytes) {
    return std::uint64_t{read_le(bytes, 4, 4)} << 32 | read_le(bytes, 0, 4);
}

void append_le_64(Bytes& bytes, std::uint64_t value) {
    append_le(bytes, static_cast<std::uint32_t>(value), 4);
    append_le(bytes, static_cast<std::uint32_t>(value >> 32), 4);
}

void append_chunk_header(Bytes& bytes, std::string_view name, std::uint64_t size) {
    append_text(bytes, name);
    append_le(bytes, static_cast<std::uint32_t>(size), 4);
}

}  // namespace

std::optional<WavLayout> find_wav_layout(Input& input) {
    const ByteView head = input.head();
    const bool riff = has_text(head, "RIFF") || has_text(head, "RF64") || has_text(head, "BW64");
    if (!riff || !has_text(head, "WAVE", 8)) return std::nullopt;

    constexpr int most_chunks = 1000;
    WavLayout layout;
    std::uint64_t long_size = size_is_elsewhere;
    std::uint64_t offset = riff_header_size;
    for (int chunk = 0; chunk < most_chunks; ++chunk) {
        const std::optional<Bytes> header = chunk_header_at(input, offset);
        if (!header) break;
        const std::uint32_t size = read_le(*header, 4, 4);
        offset += chunk_header_size;
        if (has_text(*header, "fmt ")) {
            layout.format_chunk = bytes_at(
                input, offset,
                size < extensible_format_size ? plain_format_size : extensible_format_size);
        } else if (has_text(*header, "ds64")) {
            const Bytes field = bytes_at(input, offset + 8, 8);
            if (field.size() == 8) long_size = read_le_64(field);
        } else if (has_text(*header, "data")) {
            if (!has_plain_samples(layout.format_chunk)) break;
            layout.data_offset = offset;
            settle_data_size(input, size == size_is_elsewhere ? long_size : size, layout);
            return layout;
        }
        offset = after_chunk(input, offset, size);
    }
    return std::nullopt;
}

bool fits_plain_wav(std::uint64_t data_size) {
    constexpr std::uint64_t room_for_header = 0x10000;
    return data_size < size_is_elsewhere - room_for_header;
}

Bytes wav_header(ByteView format_chunk, std::uint64_t data_size) {
    constexpr std::size_t long_sizes_size = 28;
    const bool plain = fits_plain_wav(data_size);
    const std::uint64_t riff_size = 4 + 2 * chunk_header_size + format_chunk.size() + data_size;
    Bytes header;
    append_chunk_header(header, plain ? "RIFF" : "RF64", plain ? riff_size : size_is_elsewhere);
    append_text(header, "WAVE");
    if (!plain) {
        append_chunk_header(header, "ds64", long_sizes_size);
        append_le_64(header, riff_size + chunk_header_size + long_sizes_size);
        append_le_64(header, data_size);
        append_le_64(header, data_size / std::max(read_le(format_chunk, 12, 2), 1U));
        append_le(header, 0, 4);
    }
    append_chunk_header(header, "fmt ", format_chunk.size());
    append(header, format_chunk);
    append_chunk_header(header, "data", plain ? data_size : size_is_elsewhere);
    return header;
}

Bytes integer_format_chunk(AudioFormat format, int bits) {
    const int frame_size = format.channels * bits / 8;
    Bytes chunk;
    append_le(chunk, 1, 2);
    append_le(chunk, format.channels, 2);
    append_le(chunk, format.rate, 4);
    append_le(chunk, format.rate * frame_size, 4);
    append_le(chunk, frame_size, 2);
    append_le(chunk, bits, 2);
    return chunk;
}

}  // namespace tapsmith::io
