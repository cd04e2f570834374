#include "cli/live/displays.hpp"

#include <doctest/doctest.h>

#include "cli/live/charts.hpp"
#include "core/text.hpp"
#include "tests/support/text.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

namespace {

const cli::Screen usual_screen{79, 24};

cli::InputView busy_input() {
    cli::InputView view{.gauges = {.seconds = 723.4, .peaks = {0.5F, 0}, .quality = 0.93F},
                        .speed = 1.012,
                        .passing = TapeFile{.format = "rom", .name = as_bytes("GAME\x1B[2J")},
                        .tally = {.by_verdict = {2, 0, 0, 1}},
                        .overruns = 1};
    view.gauges.recent_quality = {0.93F};
    return view;
}

/// The lines as one text, once they are seen to fit with the cursor's line above.
std::string fitted_text(const cli::Lines& lines) {
    CHECK(lines.size() < usual_screen.rows);
    for (const std::string& line : lines) {
        CHECK_MESSAGE(report::width_of(line) <= usual_screen.columns, line);
        CHECK(report::printable(line) == line);
    }
    return joined(lines, "\n");
}

std::vector<float> histogram_with(std::initializer_list<std::pair<int, float>> counts_by_unit) {
    std::vector<float> bins(live::histogram_bins);
    for (const auto& [unit, count] : counts_by_unit) bins.at(4 * unit) = count;
    return bins;
}

}  // namespace

TEST_CASE("record and monitor show the time, levels, speed, quality and file, as text") {
    cli::InputView view = busy_input();
    const std::string recording = fitted_text(cli::record_display(view, "", usual_screen));
    CHECK(recording == Mentions{"12:03.4   speed 101.2%   3 files: 2 good, 1 damaged   1 overrun"});
    for (const std::string& text :
         {recording, fitted_text(cli::monitor_display(view, usual_screen))}) {
        for (const char* part : {" -6 dB\nRight", " silent\n", " 93%\n", "GAME{$1B}"})
            CHECK(text == Mentions{part});
    }
    CHECK(cli::plain_gauges(view) == "12:03.4  peak -6 dB  quality 93%  speed 101.2%");

    view.gauges.peaks = {0.01F};
    CHECK(cli::record_display(view, "", usual_screen).back() == Mentions{"turn the volume up"});
    view.gauges.clipping = true;
    CHECK(cli::record_display(view, "", usual_screen).back() == Mentions{"CLIPPING"});
    CHECK(cli::plain_gauges(view) == Mentions{"clipping"});
}

TEST_CASE("play shows the counter, and the current file among its neighbours") {
    Contents contents;
    for (int i = 0; i < 20; ++i) contents.files.push_back({.format = "rom", .seconds = 10.0 * i});
    const std::vector<live::Cue> cues = live::cues_of(contents);
    const std::string text = fitted_text(cli::play_display(
        {.seconds = 105, .length_seconds = 200, .takes_keys = true, .underruns = 2, .cues = cues},
        usual_screen));
    CHECK(text == Mentions{"Playing 1:45.0 of 3:20.0   2 underruns"});
    for (const char* row : {"\n   8   1:10.0", "\n> 11   1:40.0", "\n  14   2:10.0"})
        CHECK(text == Mentions{row});
    CHECK(cli::play_display({.seconds = 199, .cues = cues}, usual_screen).at(8) ==
          Mentions{"> 20"});
}

TEST_CASE("the histogram puts pulses over their length, and widens for long ones") {
    CHECK(
        cli::histogram_chart(histogram_with({{0x20, 400}, {0x40, 25}}), 22, 4, {}) ==
        cli::Lines{"    █", "    █       ▄", "┬───┬───┬───┬───┬───┬─", "$10 $20 $30 $40 $50 $60"});
    CHECK(cli::histogram_chart(histogram_with({{0xC0, 400}}), 32, 3, {}).at(0) ==
          std::string(24, ' ') + "█");
}

TEST_CASE("the trend leaves gaps for silence, and shows a small change") {
    CHECK(cli::trend_line({0.7F, std::nullopt, 0.9F}, 4) == " ▁ █");
    CHECK(cli::trend_line({0.1F, 0.9F, 0.9F}, 2) == "██");
}

TEST_CASE("the displays cope with any screen") {
    for (const std::size_t size : {1, 2, 15, 300}) {
        const cli::Screen screen{size, size, {.colour = true}};
        CHECK(cli::monitor_display({}, screen).size() <= std::max<std::size_t>(size - 1, 10));
        CHECK(cli::record_display({}, "", screen).size() == 5);
        CHECK(cli::play_display({}, screen).size() == 3);
    }
    CHECK(cli::cut_to("a\x1B[31m██b\x1B[0mc", 2) == "a\x1B[31m█\x1B[0m");
}

TEST_CASE("a device's name stays text") {
    const std::vector<live::Device> devices{{7, "USB\x1B[2J", "ALSA", 48000, {2, true}, {}}};
    const std::string text = cli::devices_text(devices, {});
    CHECK(text == Mentions{"7  USB?[2J  ALSA           2  48000  (default)\n"});
    CHECK(text == Mentions{"Outputs: none"});
}
