#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "io/platform/file.hpp"
#include "report/style.hpp"

namespace tapsmith::cli {

using Lines = std::vector<std::string>;

/// How often a display is brought up to date, and a request to stop is looked for.
inline constexpr std::chrono::milliseconds display_interval{50};

/// What a display has to fit.
struct Screen {
    std::size_t columns = 80;
    std::size_t rows = 24;
    report::Style style;
};

/// The start of `line` that fits, with all its colour codes.
std::string cut_to(std::string_view line, std::size_t columns);

/// Lines on standard error that are drawn over and over, under those that stay. It changes no mode
/// of the terminal, and never fails: a closed terminal must not end a capture.
class Panel {
public:
    Panel();
    Panel(const Panel&) = delete;
    Panel& operator=(const Panel&) = delete;
    ~Panel() { erase(); }

    /// False without a terminal, where `draw` does nothing.
    [[nodiscard]] bool is_shown() const { return shown_; }
    [[nodiscard]] Screen screen() const;

    void draw(const Lines& lines);
    /// Call it before anything else writes to the terminal.
    void erase();
    /// A line that stays. It must be printable, but for its colours.
    void tell(const std::string& line);

private:
    void write(std::string_view text);

    io::File file_;
    bool shown_;
    report::Style style_;
    std::string drawn_;
};

}  // namespace tapsmith::cli
