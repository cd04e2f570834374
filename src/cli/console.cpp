#include "cli/console.hpp"

#include <new>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/platform/terminal.hpp"

namespace tapsmith::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

}  // namespace

Console::Console()
    : results_(io::File::standard_output()),
      aside_(io::File::standard_error()),
      results_style_{io::takes_colour(results_)},
      aside_style_{io::takes_colour(aside_)},
      shows_status_(io::takes_escape_codes(aside_)) {}

void Console::divert_results() {
    results_ = io::File::standard_error();
    results_style_ = aside_style_;
}

void Console::print(std::string_view text) {
    const std::lock_guard lock(mutex_);
    erase_status();
    results_.write(bytes_in(text));
}

void Console::note(std::string_view text) {
    tell("", report::Colour::plain, text);
}

void Console::warn(std::string_view text) {
    tell("warning: ", report::Colour::yellow, text);
}

void Console::warn(const std::string& name, std::span<const std::string> warnings) {
    for (const std::string& warning : warnings)
        warn(std::string(name).append(": ").append(warning));
}

void Console::error(std::string_view text) {
    tell("error: ", report::Colour::red, text);
}

void Console::show_status(std::string_view line) {
    if (!shows_status_) return;
    const std::lock_guard lock(mutex_);
    if (line.empty()) return erase_status();
    write_aside(std::string("\r").append(line).append("\x1B[K"));
    status_shown_ = true;
}

void Console::tell(std::string_view label, report::Colour colour, std::string_view text) {
    const std::lock_guard lock(mutex_);
    erase_status();
    write_aside(aside_style_.paint(label, colour) + report::printable(text) + '\n');
}

void Console::write_aside(std::string_view text) {
    try {
        aside_.write(bytes_in(text));
    } catch (const Error&) {
        // There is nowhere left to say so, and the work should go on.
    }
}

void Console::erase_status() {
    if (std::exchange(status_shown_, false)) write_aside(erase_line);
}

std::string explain(const std::exception& error) {
    if (dynamic_cast<const Error*>(&error) != nullptr) return error.what();
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
        return "out of memory. Close other programs, or take fewer or shorter tapes at once";
    }
    return std::string("unexpected failure: ") + error.what();
}

}  // namespace tapsmith::cli
