#include "codecs/rom/writer.hpp"

#include <doctest/doctest.h>

#include <string>

using namespace tapsmith;
using namespace tapsmith::codecs;

namespace {

/// The pulses as letters: S, M and L for the given lengths in TAP units, and P for a pause.
std::string spell(const Pulses& pulses, int short_units, int medium_units, int long_units) {
    std::string letters;
    for (const Cycles length : pulses.lengths) {
        letters += length == short_units * 8    ? 'S'
                   : length == medium_units * 8 ? 'M'
                   : length == long_units * 8   ? 'L'
                   : length > shortest_pause    ? 'P'
                                                : '?';
    }
    return letters;
}

Bytes bytes_at(const std::string& letters, std::size_t first, std::size_t count) {
    Bytes bytes(count);
    for (std::size_t bit = 0; bit < count * 8; ++bit) {
        if (letters.at(first + bit / 8 * 20 + 2 + bit % 8 * 2) == 'M')
            bytes[bit / 8] |= 1 << bit % 8;
    }
    return bytes;
}

Pulses written(const Program& program, const rom::WriteOptions& options = {}) {
    Pulses pulses;
    rom::write_file(pulses, program, options);
    return pulses;
}

constexpr std::size_t header_at = 1 + 0x6A00 + 9 * 20;

}  // namespace

TEST_CASE("a C64 file has the ROM's leaders, countdowns, markers and trailers") {
    const std::string letters =
        spell(written({{'A', 'B'}, false, 0x0801, {0x03, 0xF0}}), 0x30, 0x42, 0x56);
    const std::size_t header_copy = 202 * 20 + 1;
    const std::size_t data_at = 1 + 0x6A00 + 2 * header_copy + 80 + 79;

    CHECK(letters.substr(0, 1 + 0x6A00) == "P" + std::string(0x6A00, 'S'));
    CHECK(letters.substr(1 + 0x6A00, 20) == "LMMSSMSMMSSMSMSMMSSM");  // $89, check bit 0
    CHECK(bytes_at(letters, header_at, 8) == Bytes{1, 0x01, 0x08, 0x03, 0x08, 'A', 'B', ' '});
    CHECK(letters.substr(data_at, 1 + 0x1500) == "P" + std::string(0x1500, 'S'));

    const std::string data = letters.substr(data_at + 1 + 0x1500);
    CHECK(bytes_at(data, 0, 12) ==
          Bytes{0x89, 0x88, 0x87, 0x86, 0x85, 0x84, 0x83, 0x82, 0x81, 0x03, 0xF0, 0xF3});
    CHECK(data.substr(9 * 20, 20) == "LMMSMSSMSMSMSMSMSMMS");  // $03, check bit 1
    CHECK(data.substr(240, 82) == "L" + std::string(80, 'S') + "L");
    CHECK(bytes_at(data, 321, 12) == Bytes{9, 8, 7, 6, 5, 4, 3, 2, 1, 0x03, 0xF0, 0xF3});
    CHECK(data.substr(561) == "L" + std::string(79, 'S'));
}

TEST_CASE("each machine has its own pulses and its own start of BASIC") {
    const auto type_on = [](Machine machine, std::uint16_t address, int s, int m, int l) {
        const std::string letters = spell(written({{}, false, address, {1}}, {{machine}}), s, m, l);
        CHECK(letters.find('?') == std::string::npos);
        return bytes_at(letters, letters.find('L') + 9 * 20, 1)[0];
    };
    CHECK(type_on(Machine::c64, 0x1001, 0x30, 0x42, 0x56) == 3);
    CHECK(type_on(Machine::vic20, 0x1201, 0x2B, 0x3F, 0x53) == 1);
    CHECK(type_on(Machine::vic20, 0x0801, 0x2B, 0x3F, 0x53) == 3);
    CHECK(type_on(Machine::pet, 0x033A, 0x2C, 0x40, 0x54) == 1);
    CHECK(type_on(Machine::c16, 0x1001, 0x35, 0x6A, 0xD4) == 1);
}

TEST_CASE("a C16 copy ends with a medium pulse and 194 short ones") {
    const std::string letters =
        spell(written({{}, false, 0x1001, {1}}, {{Machine::c16}}), 0x35, 0x6A, 0xD4);
    CHECK(letters.find('L') == 1 + 16382);
    CHECK(letters.substr(1 + 16382 + 202 * 20, 439) == "M" + std::string(194 + 243, 'S') + "L");
    CHECK(letters.ends_with("M" + std::string(194, 'S')));
}

TEST_CASE("a SEQ file ends with a zero, and then what the block before left in the buffer") {
    Bytes data(191, 'x');
    data.push_back('y');
    const std::string letters = spell(written({{'F'}, true, 0, data}), 0x30, 0x42, 0x56);
    CHECK(bytes_at(letters, header_at, 6) == Bytes{4, 0x3C, 0x03, 0xFC, 0x03, 'F'});
    CHECK(bytes_at(letters, letters.rfind('P') + 1 + 0x1500 + 9 * 20, 5) ==
          Bytes{2, 'y', 0, 'x', 'x'});
}

TEST_CASE("spare header bytes follow the name, and hands-free outlasts the wait at FOUND") {
    const Pulses pulses = written({{}, false, 0xFFFF, {7}}, {{}, true, {0xEA, 0x60}});
    const std::string letters = spell(pulses, 0x30, 0x42, 0x56);
    CHECK(bytes_at(letters, header_at, 5) == Bytes{3, 0xFF, 0xFF, 0, 0});
    CHECK(bytes_at(letters, header_at + 20 * 20, 4) == Bytes{' ', 0xEA, 0x60, ' '});
    CHECK(pulses.lengths[letters.rfind('P')] > 12.8 * 985248);
}
