#pragma once

#include "cli/live/panel.hpp"
#include "live/cues.hpp"
#include "live/device.hpp"
#include "live/meter.hpp"
#include "report/summary.hpp"

// From the state of a live command to its text. These functions do nothing else.
namespace tapsmith::cli {

/// What has been heard of an input.
struct InputView {
    live::Gauges gauges;
    std::optional<double> speed;
    std::optional<TapeFile> passing;
    std::optional<TapeFile> last_file;
    report::Tally tally;
    std::size_t overruns = 0;
};

struct PlayView {
    double seconds = 0;
    double length_seconds = 0;
    bool paused = false;
    bool takes_keys = false;
    std::size_t underruns = 0;
    std::span<const live::Cue> cues;
};

/// `trouble` is a printable line to stay in sight, or empty.
Lines record_display(const InputView& view, const std::string& trouble, const Screen& screen);
Lines monitor_display(const InputView& view, const Screen& screen);
Lines play_display(const PlayView& view, const Screen& screen);

/// For want of a terminal: "0:12.0  peak -6 dB  quality 97%  speed 100.2%".
std::string plain_gauges(const InputView& view);
/// A file's number, time, format, name, addresses and verdict, in columns.
std::string file_line(std::size_t number, const TapeFile& file, report::Style style);
std::string cue_line(const live::Cue& cue, report::Style style);

std::string devices_text(std::span<const live::Device> devices, report::Style style);

/// "2 overruns, at 0:01.5, 0:07.0". Of `count` gaps, `times` are known.
std::string describe_gaps(std::string_view noun, std::size_t count, std::span<const double> times);

}  // namespace tapsmith::cli
