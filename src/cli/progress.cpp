#include "cli/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/timeline.hpp"
#include "io/platform/terminal.hpp"

namespace tapsmith::cli {
namespace {

constexpr std::chrono::milliseconds drawing_interval{100};

std::string bar_line(const std::string& label, double share, const std::string& detail) {
    constexpr std::size_t widest_bar = 40;
    const std::string tail = fmt::format("] {:3.0f}%  {}", 100 * share, detail);
    // A line that wraps could not be drawn over.
    const std::size_t columns = io::terminal_columns() - 1;
    const std::size_t text_width = label.size() + 2 + tail.size();
    const std::size_t width = std::min(widest_bar, columns - std::min(columns, text_width));
    std::string bar(static_cast<std::size_t>(share * width), '#');
    bar.resize(width, '-');
    return (label + " [" + bar + tail).substr(0, columns);
}

}  // namespace

ProgressBar::ProgressBar(Console& console, std::string label, std::size_t tapes)
    : console_(&console),
      label_(std::move(label)),
      shares_(tapes),
      next_drawing_(std::chrono::steady_clock::now() + drawing_interval) {}

ProgressBar::~ProgressBar() {
    console_->show_status("");
}

Progress ProgressBar::of(std::size_t tape) {
    return
        [this, tape](double seconds, std::optional<double> total) { update(tape, seconds, total); };
}

void ProgressBar::finish(std::size_t tape) {
    const std::lock_guard lock(mutex_);
    shares_.at(tape) = 1;
    ++finished_;
}

void ProgressBar::update(std::size_t tape, double seconds, std::optional<double> total) {
    if (!console_->shows_status()) return;
    const std::lock_guard lock(mutex_);
    if (total > 0) shares_.at(tape) = std::min(seconds / *total, 1.0);
    const auto now = std::chrono::steady_clock::now();
    if (now < next_drawing_) return;
    next_drawing_ = now + drawing_interval;

    const double share = std::accumulate(shares_.begin(), shares_.end(), 0.0) / shares_.size();
    if (shares_.size() > 1) {
        console_->show_status(
            bar_line(label_, share, fmt::format("{} of {} tapes", finished_, shares_.size())));
    } else if (total) {
        console_->show_status(
            bar_line(label_, share, format_time(seconds) + " of " + format_time(*total)));
    } else {
        console_->show_status(label_ + ' ' + format_time(seconds));
    }
}

}  // namespace tapsmith::cli
