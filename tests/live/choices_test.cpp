#include <doctest/doctest.h>

#include <csignal>

#include "cli/live/sound_card.hpp"
#include "io/platform/keyboard.hpp"
#include "io/platform/signals.hpp"
#include "live/cues.hpp"
#include "tests/support/text.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

TEST_CASE("a device is chosen by number, by name, by part of one, or by default") {
    const std::vector<live::Device> devices{{0, "HDA Intel: HDMI", "ALSA", 48000, {}, {8}},
                                            {1, "USB Audio CODEC", "ALSA", 48000, {2}, {2}},
                                            {2, "USB Audio", "ALSA", 48000, {1}, {}},
                                            {3, "default", "ALSA", 44100, {32, true}, {32, true}},
                                            {4, "USB Audio CODEC", "JACK", 48000, {2}, {2}}};
    const auto input = [&](const std::string& wanted) {
        return live::choose_device(devices, live::Direction::input, wanted).number;
    };
    CHECK(input("") == 3);
    CHECK(input("4") == 4);
    CHECK(input("codec") == 1);
    CHECK(input("usb audio") == 2);
    CHECK(live::choose_device(devices, live::Direction::output, "usb").number == 1);
    CHECK(error_of([&] { input("usb"); }) == Mentions{"1 (USB Audio CODEC), 2 (USB Audio)"});
    CHECK(error_of([&] { input("0"); }) == Mentions{"no sound input '0'"});
    CHECK(error_of([&] { input("hdmi"); }) == Mentions{"tapsmith devices"});
}

TEST_CASE("a device's own rate comes after the one asked for, unless it is too low for tapes") {
    CHECK(live::rates_to_try({.usual_rate = 96000}, {}).front() == 96000);
    CHECK(live::rates_to_try({.usual_rate = 96000}, 22050).front() == 22050);
    CHECK(live::rates_to_try({.usual_rate = 96000}, 22050).at(1) == 96000);
    CHECK(live::rates_to_try({.usual_rate = 16000}, {}).front() == 48000);
    CHECK(live::rates_to_try({.usual_rate = 16000}, {}).back() == 16000);
}

TEST_CASE("a time is seconds, minutes and seconds, or hours too") {
    CHECK(cli::parse_time("90") == 90);
    CHECK(cli::parse_time("75:03.5") == 4503.5);
    CHECK(cli::parse_time("1:02:03") == 3723);
    for (const char* wrong : {"", ":", "1:", "1:60", "1.5:00", "-1", "nan", "0:0:0:1", "13:00:00"})
        CHECK_THROWS_AS(cli::parse_time(wrong), UsageError);
}

TEST_CASE("no part of an escape sequence is taken for a key") {
    using io::Key;
    CHECK(io::keys_in("Q \x1B[C\x1BOD\x1B[1;5A\x1B[1~") ==
          std::vector{io::key_of('q'), io::key_of(' '), Key::right, Key::left, Key::up, Key::home});
    CHECK(io::keys_in("\x1BOQ\x1B[20~\xC3\xA9\n\x1B[").empty());
}

TEST_CASE("SIGINT asks even a script's background job to stop") {
    const auto before = std::signal(SIGINT, SIG_IGN);
    {
        const io::StopRequest stop;
        CHECK_FALSE(stop.made());
        std::raise(SIGINT);
        CHECK(stop.made());
    }
    CHECK((std::signal(SIGINT, before) == SIG_IGN));
}

TEST_CASE("skipping goes by files and by data in no known format") {
    const Contents contents{.files = {{.seconds = 1}, {.seconds = 60}},
                            .unknown = {{.seconds = 20}}};
    const std::vector<live::Cue> cues = live::cues_of(contents);
    CHECK(cues.at(2).number == 2);
    CHECK(live::skip_forward(cues, 0).value_or(0) == 1);
    CHECK(live::skip_forward(cues, 0.99999).value_or(0) == 20);
    CHECK_FALSE(live::skip_forward(cues, 60).has_value());
    CHECK(live::skip_back(cues, 70) == 60);
    CHECK(live::skip_back(cues, 61) == 20);
    CHECK(live::skip_back(cues, 1.5) == 0);
    CHECK(live::skip_back({}, 5) == 0);
}
