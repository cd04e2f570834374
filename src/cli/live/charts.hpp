#pragma once

#include <deque>
#include <optional>
#include <span>

#include "cli/live/panel.hpp"

// Pictures made of block characters.
namespace tapsmith::cli {

/// Filled from the left for `share` of its `columns`.
std::string gauge_bar(double share, std::size_t columns, report::Colour colour,
                      report::Style style);

/// The latest values, one in each column, scaled to their own range so that small changes show.
std::string trend_line(const std::deque<std::optional<float>>& values, std::size_t columns);

/// A histogram from live::Gauges. The last two of its `rows` are the scale, in TAP units.
Lines histogram_chart(std::span<const float> bins, std::size_t columns, std::size_t rows,
                      report::Style style);

}  // namespace tapsmith::cli
