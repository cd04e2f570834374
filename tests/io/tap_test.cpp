#include "io/tap.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "io/image.hpp"
#include "tests/support/containers.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

namespace {

using Lengths = std::vector<Cycles>;

Lengths lengths_in(const Bytes& file) {
    return io::parse_image(file).tape.pulses.lengths;
}

Bytes data_of(const Lengths& lengths, int version = 1) {
    const Bytes file = io::to_tap({.pulses = {lengths}}, version);
    return {file.begin() + 20, file.end()};
}

double cycles_after_writing(const Tape& tape, int version) {
    const Pulses read = io::parse_image(io::to_tap(tape, version)).tape.pulses;
    return read.cycles_in(read.all());
}

}  // namespace

TEST_CASE("a TAP is written byte for byte as the format has it") {
    const Tape tape{{Machine::vic20, Video::ntsc}, {{344, 504, 0x123456, 2500}}};
    Bytes wanted = as_bytes("C64-TAPE-RAW");
    append(wanted, Bytes{1, 1, 1, 0, 10, 0, 0, 0, 0x2B, 0x3F, 0, 0x56, 0x34, 0x12, 0, 0xC4, 9, 0});
    CHECK(io::to_tap(tape) == wanted);

    const io::Image image = io::parse_image(wanted);
    CHECK(image.tape.clock == tape.clock);
    CHECK(image.tape.pulses.lengths == tape.pulses.lengths);
    CHECK(image.warnings.empty());
}

TEST_CASE("pulses are rounded to the nearest TAP unit") {
    CHECK(data_of({346.8F, 504.4F, 662.1F, 347.9F, 348.1F, 1, 2043.9F}) ==
          Bytes{0x2B, 0x3F, 0x53, 0x2B, 0x2C, 1, 0xFF});
    CHECK(data_of({2044}) == Bytes{0, 0xFC, 7, 0});
}

TEST_CASE("pauses make up for the rounding of pulses") {
    for (const Cycles length : {347.0F, 349.0F}) {
        for (const int version : {1, 2}) {
            Tape tape;
            tape.pulses.add_pause(3e6);
            tape.pulses.add(length, 20000);
            SUBCASE("the pause after them") {
                tape.pulses.add_pause(1e6);
                CHECK(io::parse_image(io::to_tap(tape, version)).tape.pulses.lengths[0] == 3e6F);
            }
            SUBCASE("the pause before them, if they come last") {}
            const double cycles = tape.pulses.cycles_in(tape.pulses.all());
            CHECK(std::abs(cycles_after_writing(tape, version) - cycles) <= 1);
        }
    }
}

TEST_CASE("a side without a pause gets one for the time that rounding took") {
    Tape tape;
    tape.pulses.add(347, 20000);
    const Lengths read = lengths_in(io::to_tap(tape));
    CHECK(read.size() == 20001);
    CHECK(read[19999] == 344);
    CHECK(read.back() == 60000);
}

TEST_CASE("rounding never shrinks a pause to less than half") {
    Tape tape;
    tape.pulses.add(349, 60000);
    tape.pulses.add(300000);
    CHECK(lengths_in(io::to_tap(tape)).back() == 150000);
}

TEST_CASE("a dropout keeps its length, by which readers find their place again") {
    Tape tape;
    tape.pulses.add(347, 20000);
    tape.pulses.add(100000);
    tape.pulses.add_pause(1e6);
    for (const int version : {1, 2})
        CHECK(lengths_in(io::to_tap(tape, version)).at(20000) == 100000);
}

TEST_CASE("a pause of a minute survives in every version") {
    Tape tape;
    tape.pulses.add(400);
    tape.pulses.add_pause(60 * 985248);
    tape.pulses.add(400);
    CHECK(cycles_after_writing(tape, 1) == 60 * 985248 + 800);
    CHECK(cycles_after_writing(tape, 2) == 60 * 985248 + 800);
    CHECK(std::abs(cycles_after_writing(tape, 0) - 60 * 985248) < 20000);
}

TEST_CASE("version 0 has runs of zeros for pauses") {
    CHECK(data_of({384, 61000, 3000, 384}, 0) == Bytes{0x30, 0, 0, 0, 0xFF, 0x30});
    CHECK(lengths_in(tap_of(0, {0x30, 0, 0, 0, 0x30})) == Lengths{384, 60000, 384});
}

TEST_CASE("a C16 tape is written in half-waves under its own signature") {
    const Bytes file = io::to_tap({{Machine::c16}, {{416, 848, 424}}});
    Bytes wanted = as_bytes("C16-TAPE-RAW");
    append(wanted, Bytes{2, 2, 0, 0, 6, 0, 0, 0, 0x1A, 0x1A, 0x35, 0x35, 0x1A, 0x1B});
    CHECK(file == wanted);
    const Tape read = io::parse_image(file).tape;
    CHECK(read.pulses.low_halves == Lengths{208, 424, 208});
    CHECK(io::to_tap(read) == file);
}

TEST_CASE("half-waves are paired from the evidence, anew after each pause") {
    const Bytes waves{20, 20, 50, 50, 20, 20, 100, 100, 50, 50, 20, 20};
    Bytes data{30};
    append(data, waves);
    append(data, Bytes{0, 0, 0, 1});
    append(data, waves);
    const Lengths pulses{320, 800, 320, 1600, 800, 320};
    Lengths wanted{240};
    wanted.insert(wanted.end(), pulses.begin(), pulses.end());
    wanted.push_back(65536);
    wanted.insert(wanted.end(), pulses.begin(), pulses.end());
    CHECK(lengths_in(tap_of(2, data)) == wanted);
}

TEST_CASE("a TAP is read whatever its length field says") {
    const Bytes data{0x30, 0x30, 0x42, 0x56, 0x30, 0x42, 0x30, 0x30, 0x1A};
    for (const std::uint32_t stated : {0U, 4U, 8U, 1000U, 0xFFFFFFFFU}) {
        CHECK(lengths_in(tap_of(1, data, stated)) == lengths_in(tap_of(1, data)));
    }
    CHECK(io::parse_image(tap_of(1, data, 1000)).warnings.at(0) == Mentions{"cut short"});
}

TEST_CASE("a header of 21 bytes is told from a length that is one short") {
    const Bytes leader{0x30, 0x2F, 0x30, 0x31, 0x30, 0x30};
    for (Bytes data : {Bytes{}, Bytes{0, 0x40, 0x42, 0x0F}, Bytes{0, 0, 0x42, 0x0F}}) {
        append(data, leader);
        const Lengths wanted = lengths_in(tap_of(1, data));
        CHECK(lengths_in(tap_of(1, data, data.size() - 1)) == wanted);
        data.insert(data.begin(), 0);
        CHECK(lengths_in(tap_of(1, data, data.size() - 1)) == wanted);
    }
}

TEST_CASE("padding after a TAP's data is dropped") {
    for (const std::uint8_t filler : {0x00, 0x1A, 0xFF}) {
        Bytes data{0x30, 0x42};
        data.resize(108, filler);
        CHECK(lengths_in(tap_of(1, data, 2)) == Lengths{384, 528});
    }
}

TEST_CASE("cut-off and empty pauses are dropped, and short ones kept") {
    const io::Image image = io::parse_image(tap_of(1, {0x30, 0, 0, 0, 0, 0, 99, 1, 0, 0x30, 0, 9}));
    CHECK(image.tape.pulses.lengths == Lengths{384, 355, 384});
    CHECK(image.warnings.at(0) == Mentions{"cut off"});
}

TEST_CASE("a TAP with only a header or an unknown machine is read with a warning") {
    CHECK(io::parse_image(tap_of(1, {})).warnings.at(0) == Mentions{"no pulses"});
    Bytes file = tap_of(1, {0x30});
    file[13] = 77;
    file[14] = 9;
    const io::Image image = io::parse_image(file);
    CHECK(image.tape.clock == Clock{});
    CHECK(image.warnings.at(0) == Mentions{"unknown machine 77"});
    CHECK(image.warnings.at(1) == Mentions{"unknown video standard 9"});
}

TEST_CASE("a TAP that cannot be read says why") {
    CHECK(error_of([] { io::parse_image(tap_of(3, {0x30})); }) == Mentions{"version 3"});
    CHECK(error_of([] { io::parse_image(as_bytes("C64-TAPE-RAW\1")); }) ==
          Mentions{"inside its header"});
}
