#pragma once

#include <exception>
#include <mutex>
#include <span>
#include <string>

#include "io/platform/file.hpp"
#include "report/style.hpp"

namespace tapsmith::cli {

/// Results go to standard output, all else to standard error. Any thread may call it.
class Console {
public:
    Console();

    /// For text given to `print`.
    [[nodiscard]] report::Style style() const { return results_style_; }
    /// From now on results go to standard error too, since standard output carries a file.
    void divert_results();

    /// Writes a result as it is. Throws if it cannot.
    void print(std::string_view text);

    // Each of these makes its text printable and ends the line.
    void note(std::string_view text);
    void warn(std::string_view text);
    void warn(const std::string& name, std::span<const std::string> warnings);
    void error(std::string_view text);

    /// Whether standard error is a terminal, where `show_status` has any effect.
    [[nodiscard]] bool shows_status() const { return shows_status_; }
    /// One line that the next replaces, and that any other output erases. Empty to erase it.
    void show_status(std::string_view line);

private:
    void tell(std::string_view label, report::Colour colour, std::string_view text);
    void write_aside(std::string_view text);
    void erase_status();

    std::mutex mutex_;
    io::File results_;
    io::File aside_;
    report::Style results_style_;
    report::Style aside_style_;
    bool shows_status_;
    bool status_shown_ = false;
};

/// The message for the user, also for failures that are not Errors.
std::string explain(const std::exception& error);

}  // namespace tapsmith::cli
