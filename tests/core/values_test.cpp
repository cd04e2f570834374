#include <doctest/doctest.h>

#include <atomic>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/petscii.hpp"
#include "core/timeline.hpp"

using namespace tapsmith;

TEST_CASE("CRC-32 gives the catalogue's check value") {
    CHECK(crc32_of(to_petscii("123456789")) == 0xCBF43926);
}

TEST_CASE("clocks have their published rates") {
    CHECK(Clock{}.hertz() == 985248);
    CHECK(Clock{Machine::c64, Video::ntsc}.hertz() == 1022727);
    CHECK(Clock{Machine::c64, Video::pal_n}.hertz() == 1023440);
    CHECK(Clock{Machine::vic20, Video::pal}.hertz() == 1108405);
    CHECK(Clock{Machine::c16, Video::old_ntsc}.hertz() == 894886);
}

TEST_CASE("a long pause is split into equal parts") {
    Pulses pulses;
    pulses.add_pause(longest_pulse + 101.0);
    REQUIRE(pulses.size() == 2);
    CHECK(pulses.lengths[1] == 8388658);
    CHECK(pulses.cycles_in(pulses.all()) == longest_pulse + 101.0);
}

TEST_CASE("joining pulses keeps doubts and halves in step") {
    Pulses joined{{400}};
    joined.add(Pulses{{500, 600}, {7, 9}, {100, 200}}, {1, 2});
    joined.add(800);
    CHECK(joined.lengths == std::vector<Cycles>{400, 600, 800});
    CHECK(joined.doubts == std::vector<Doubt>{0, 9, 0});
    CHECK(joined.low_halves == std::vector<Cycles>{200, 200, 400});
}

TEST_CASE("the timeline converts both ways") {
    Tape tape{{Machine::pet}};
    tape.pulses.add(500, 5000);
    const Timeline timeline(tape);
    CHECK(timeline.seconds_at(3000) == 1.5);
    CHECK(timeline.pulse_at(1.5001) == 3000);
    CHECK(timeline.pulse_at(9) == 5000);
    CHECK(format_time(723.44) == "12:03.4");
    CHECK(format_time(59.96) == "1:00.0");
}

TEST_CASE("names pass between text and PETSCII") {
    CHECK(display_name(to_petscii("café_£1 日")) == "CAFE £1 -");
    CHECK(display_name(Bytes{0x1B, 'A', 0x93}) == "{$1B}A{$93}");
    CHECK(without_padding(Bytes{'A', ' ', 'B', ' ', 0xA0, 0}) == Bytes{'A', ' ', 'B'});
}

TEST_CASE("doubt survives being written into a pulse length") {
    CHECK(error_chance(no_doubt) == 0);
    CHECK(error_chance(full_doubt) == 0.5F);
    CHECK(error_chance(doubt_from_log_odds(5)) == doctest::Approx(0.0067).epsilon(0.001));
    CHECK(error_chance_of_offset(offset_for(no_doubt)) == 0);
    CHECK(error_chance_of_offset(offset_for(full_doubt)) > 0.04F);
    CHECK(error_chance_of_offset(0.5F) == 0.5F);
}

TEST_CASE("parallel jobs all run and pass on their failure") {
    std::atomic<std::size_t> sum = 0;
    for_each_in_parallel(100, 3, [&](std::size_t index) { sum += index; });
    CHECK(sum == 4950);
    CHECK_THROWS_AS(for_each_in_parallel(9, 3, [](std::size_t) { throw Error("no"); }), Error);
}
