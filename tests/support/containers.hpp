#pragma once

#include <optional>

#include "core/petscii.hpp"
#include "tests/support/text.hpp"

// Containers built byte by byte from their descriptions, apart from the code that reads them.
namespace tapsmith::test {

inline Bytes tap_of(int version, const Bytes& data, std::optional<std::uint32_t> stated = {}) {
    Bytes file = as_bytes("C64-TAPE-RAW");
    append_le(file, version, 4);
    append_le(file, stated.value_or(data.size()), 4);
    append(file, data);
    return file;
}

inline Bytes dmp_header(std::uint8_t version, std::uint8_t machine, std::uint8_t bits,
                        std::uint32_t rate) {
    Bytes file = as_bytes("DC2N-TAP-RAW");
    append(file, Bytes{version, machine, 0, bits});
    append_le(file, rate, 4);
    return file;
}

/// Version 2, with two bytes of header extension.
inline Bytes csw_of(std::uint32_t rate, std::uint8_t compression, const Bytes& data) {
    Bytes file = as_bytes("Compressed Square Wave\x1A\2");
    file.push_back(0);
    append_le(file, rate, 4);
    append_le(file, 0, 4);
    append(file, Bytes{compression, 0, 2});
    file.resize(0x36, 'x');
    append(file, data);
    return file;
}

struct T64Slot {
    std::string name;
    std::uint16_t start = 0;
    std::uint16_t end = 0;
    std::uint32_t offset = 0;
    std::uint8_t kind = 1;
    std::uint8_t type = 0x82;
};

inline Bytes t64_of(const std::vector<T64Slot>& slots, const Bytes& data) {
    Bytes file = as_bytes("C64S tape image file");
    file.resize(32);
    append_le(file, 0x0101, 2);
    append_le(file, slots.size(), 2);
    append_le(file, slots.size(), 4);
    append(file, padded(as_bytes("TITLE"), 24));
    for (const T64Slot& slot : slots) {
        append(file, Bytes{slot.kind, slot.type});
        append_le(file, slot.start, 2);
        append_le(file, slot.end, 4);
        append_le(file, slot.offset, 4);
        append_le(file, 0, 4);
        append(file, padded(as_bytes(slot.name), 16));
    }
    append(file, data);
    return file;
}

inline Bytes p00_of(std::string_view name, const Bytes& content) {
    Bytes file = as_bytes("C64File");
    file.push_back(0);
    append(file, as_bytes(name));
    file.resize(0x1A);
    append(file, content);
    return file;
}

}  // namespace tapsmith::test
