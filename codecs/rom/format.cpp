#include "codecs/rom/format.hpp"

#include <algorithm>

#include "core/petscii.hpp"

namespace tapsmith::codecs::rom {
namespace {

constexpr std::size_t name_offset = 5;

constexpr Timing in_tap_units(Cycles short_pulse, Cycles medium_pulse, Cycles long_pulse) {
    return Timing{short_pulse, medium_pulse, long_pulse}.scaled(cycles_per_tap_unit);
}

constexpr Dialect pet_family(Timing timing, std::uint16_t buffer_address) {
    return {timing, timing.long_pulse, 0x6A00, 0x1500, 0x4F, 0x4E, buffer_address};
}

}  // namespace

Dialect dialect_of(Machine machine) {
    constexpr Timing pet = in_tap_units(0x2C, 0x40, 0x54);
    constexpr Timing c16 = in_tap_units(0x35, 0x6A, 0xD4);
    switch (machine) {
        case Machine::vic20:
            return pet_family(in_tap_units(0x2B, 0x3F, 0x53), 0x033C);
        case Machine::c16:
            return {c16, c16.medium_pulse, 16382, 16382, 193 + 243, 193, 0x0333};
        case Machine::pet:
        case Machine::c500:
            return pet_family(pet, 0x027A);
        case Machine::c600:  // The same durations, counted by a clock twice as fast.
            return pet_family(pet.scaled(2), 0x027A);
        case Machine::c64:
            break;
    }
    return pet_family(in_tap_units(0x30, 0x42, 0x56), 0x033C);
}

Bytes header_payload(const Header& header, ByteView spare) {
    Bytes payload{static_cast<std::uint8_t>(header.type)};
    append_le(payload, header.start, 2);
    append_le(payload, header.end, 2);
    append(payload, padded(header.name, name_size));
    append(payload, spare);
    return padded(payload, buffer_size);
}

std::optional<Header> parse_header(ByteView payload) {
    if (payload.size() < name_offset + name_size) return std::nullopt;
    const auto type = static_cast<BlockType>(payload[0]);
    if (type < BlockType::relocatable || type > BlockType::end_of_tape ||
        type == BlockType::sequential_data) {
        return std::nullopt;
    }
    return Header{type, static_cast<std::uint16_t>(read_le(payload, 1, 2)),
                  static_cast<std::uint16_t>(read_le(payload, 3, 2)),
                  without_padding(payload.subspan(name_offset, name_size))};
}

std::optional<std::size_t> closing_zero(ByteView last, ByteView before) {
    std::size_t leftovers = last.size();
    if (before.size() == last.size()) {
        while (leftovers > 0 && last[leftovers - 1] == before[leftovers - 1]) --leftovers;
    }
    for (std::size_t i = std::max<std::size_t>(leftovers, 2) - 1; i < last.size(); ++i) {
        if (last[i] == 0) return i;
    }
    std::size_t filled = last.size();
    while (filled > 1 && (last[filled - 1] == ' ' || last[filled - 1] == '.')) --filled;
    return filled > 1 && last[filled - 1] == 0 ? std::optional(filled - 1) : std::nullopt;
}

}  // namespace tapsmith::codecs::rom
