#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "core/error.hpp"
#include "io/half_waves.hpp"
#include "io/image.hpp"
#include "io/input.hpp"
#include "io/tap.hpp"

namespace tapsmith::io {
namespace {

constexpr std::size_t long_entry_size = 4;

/// Transfer programs fill up their last block with one of these.
bool is_padding(ByteView excess) {
    constexpr std::array<std::uint8_t, 3> fillers{0x00, 0x1A, 0xFF};
    return excess.size() >= long_entry_size &&
           std::any_of(fillers.begin(), fillers.end(), [&](std::uint8_t filler) {
               return std::all_of(excess.begin(), excess.end(),
                                  [&](std::uint8_t byte) { return byte == filler; });
           });
}

/// A length field that is one short fits a header of 21 bytes too. That header's last zero would
/// swallow three bytes as a pause, so take the reading after which the leader runs on evenly.
bool starts_with_stray_zero(ByteView data) {
    if (data.size() < 6 || data[0] != 0 || data[4] == 0) return false;
    const auto like_fifth = [&](std::size_t i) {
        return std::abs(data[i] - data[4]) <= data[4] / 4;
    };
    return data[1] == 0 ? !like_fifth(5) : like_fifth(1) && like_fifth(2) && like_fifth(3);
}

/// The length field is too often wrong to go by, so it only helps to tell what is not data.
ByteView tap_data(ByteView file, std::vector<std::string>& warnings) {
    const ByteView data = file.subspan(tap_header_size);
    const std::size_t stated = read_le(file, tap_length_offset, 4);
    if (stated == data.size()) return data;
    if (stated + 1 == data.size()) return data.subspan(starts_with_stray_zero(data) ? 1 : 0);
    if (stated < data.size() && is_padding(data.subspan(stated))) return data.first(stated);
    warnings.push_back(fmt::format("its header states {} bytes of pulses but it has {}; {}", stated,
                                   data.size(),
                                   stated > data.size() ? "it may be cut short" : "read them all"));
    return data;
}

/// Takes the bytes up to the next zero off `data`.
void read_short_entries(ByteView& data, std::vector<Cycles>& lengths) {
    // In pieces, so that each is scaled while it is still in the cache.
    constexpr std::size_t piece_size = 4096;
    while (!data.empty() && data[0] != 0) {
        std::size_t count = std::min(data.size(), piece_size);
        if (const void* zero = std::memchr(data.data(), 0, count)) {
            count = static_cast<const std::uint8_t*>(zero) - data.data();
        }
        const auto first = lengths.insert(lengths.end(), data.data(), data.data() + count);
        std::for_each(first, lengths.end(), [](Cycles& length) { length *= cycles_per_tap_unit; });
        data = data.subspan(count);
    }
}

void read_run_of_zeros(ByteView& data, Pulses& pulses) {
    std::size_t zeros = 0;
    while (zeros < data.size() && data[zeros] == 0) ++zeros;
    pulses.add_pause(zeros * version_0_pause_cycles);
    data = data.subspan(zeros);
}

void read_long_entry(ByteView& data, Image& image) {
    if (data.size() < long_entry_size) {
        image.warnings.emplace_back("its last pause is cut off");
        data = {};
        return;
    }
    if (const std::uint32_t cycles = read_le(data, 1, 3)) image.tape.pulses.add(cycles);
    data = data.subspan(long_entry_size);
}

}  // namespace

Image parse_tap(ByteView file) {
    require_header(file, tap_header_size);
    const unsigned version = file[12];
    if (version > 2) {
        throw Error(fmt::format(
            "it claims TAP version {}, but only 0, 1 and 2 exist. Its header may be damaged",
            version));
    }
    Image image;
    set_clock(image, file[13], file[14]);
    if (has_text(file, c16_tap_signature)) image.tape.clock.machine = Machine::c16;

    ByteView data = tap_data(file, image.warnings);
    Pulses& pulses = image.tape.pulses;
    pulses.lengths.reserve(data.size());
    while (!data.empty()) {
        if (data[0] != 0) {
            read_short_entries(data, pulses.lengths);
        } else if (version == 0) {
            read_run_of_zeros(data, pulses);
        } else {
            read_long_entry(data, image);
        }
    }
    if (version == 2) pulses = pair_half_waves(pulses.lengths);
    return image;
}

}  // namespace tapsmith::io
