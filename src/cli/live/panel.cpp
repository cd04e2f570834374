#include "cli/live/panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/platform/terminal.hpp"

namespace tapsmith::cli {

std::string cut_to(std::string_view line, std::size_t columns) {
    std::string kept;
    std::size_t width = 0;
    bool in_code = false;
    for (const char unit : line) {
        in_code = in_code || unit == '\x1B';
        if (!in_code) width += report::width_of({&unit, 1});
        if (in_code || width <= columns) kept += unit;
        in_code = in_code && unit != 'm';
    }
    return kept;
}

Panel::Panel()
    : file_(io::File::standard_error()),
      shown_(io::takes_escape_codes(file_)),
      style_{io::takes_colour(file_)} {}

Screen Panel::screen() const {
    // Some terminals wrap as soon as the last column is written.
    return {std::max<std::size_t>(io::terminal_columns(), 2) - 1, io::terminal_rows(), style_};
}

// The cursor rests on an empty line above the others. So however the terminal is resized, the
// panel is all that lies below it.
void Panel::draw(const Lines& lines) {
    if (!shown_) return;
    const Screen room = screen();
    const std::size_t count = std::min(lines.size(), room.rows - 1);
    std::string text = "\r\x1B[K";
    for (std::size_t i = 0; i < count; ++i)
        text.append("\r\n").append(cut_to(lines[i], room.columns)).append("\x1B[K");
    text += count > 0 ? fmt::format("\x1B[J\x1B[{}A\r", count) : "";
    if (text != drawn_) write(text);
    drawn_ = std::move(text);
}

void Panel::erase() {
    if (!drawn_.empty()) write("\r\x1B[K\n\x1B[J\x1B[A");
    drawn_.clear();
}

void Panel::tell(const std::string& line) {
    erase();
    write(line + '\n');
}

void Panel::write(std::string_view text) {
    try {
        file_.write(bytes_in(text));
    } catch (const Error&) {
        shown_ = false;
    }
}

}  // namespace tapsmith::cli
