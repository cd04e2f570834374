#include "cli/live/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "live/meter.hpp"

namespace tapsmith::cli {
namespace {

constexpr std::array<std::string_view, 9> eighths{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
constexpr long full_cell = eighths.size() - 1;
constexpr auto bins_per_unit =
    static_cast<std::size_t>(cycles_per_tap_unit / live::histogram_bin_cycles);

/// The pulse lengths that a chart covers, in TAP units.
struct UnitRange {
    std::size_t from;
    std::size_t to;
    std::size_t tick;
};

/// The ROM format of a C64 and nearly all turbo formats fit the narrow one.
UnitRange range_for(std::span<const float> bins) {
    constexpr UnitRange narrow{0x10, 0x68, 0x10};
    constexpr UnitRange wide{0x00, 0x100, 0x20};
    constexpr float stray_share = 0.05F;
    const float all = std::accumulate(bins.begin(), bins.end(), 0.0F);
    const float beyond =
        std::accumulate(bins.begin() + narrow.to * bins_per_unit, bins.end(), 0.0F);
    return beyond > stray_share * all && all >= 1 ? wide : narrow;
}

/// From 0 to 1, by the square root, so that the strays between the peaks show.
std::vector<float> column_heights(std::span<const float> bins, UnitRange range,
                                  std::size_t columns) {
    // As the last pulses of a signal fade, so does the chart.
    constexpr float least_full_count = 50;
    constexpr float least_shown_count = 0.5F;
    const auto shown =
        bins.subspan(range.from * bins_per_unit, (range.to - range.from) * bins_per_unit);
    std::vector<float> heights(columns);
    for (std::size_t bin = 0; bin < shown.size(); ++bin)
        heights[bin * columns / shown.size()] += shown[bin];
    const float full =
        std::max(*std::max_element(heights.begin(), heights.end()), least_full_count);
    for (float& height : heights)
        height = height < least_shown_count ? 0 : std::sqrt(height / full);
    return heights;
}

void add_scale(Lines& lines, UnitRange range, std::size_t columns, report::Style style) {
    std::string axis;
    std::string labels;
    for (std::size_t column = 0, unit = range.from; column < columns; ++column) {
        const bool at_tick = column >= (unit - range.from) * columns / (range.to - range.from);
        axis += at_tick ? "┬" : "─";
        if (!at_tick) continue;
        if (column == 0 || labels.size() < column)
            labels.append(column - labels.size(), ' ').append(fmt::format("${:02X}", unit));
        unit += range.tick;
    }
    lines.push_back(style.paint(axis, report::Colour::faint));
    lines.push_back(style.paint(labels, report::Colour::faint));
}

}  // namespace

std::string gauge_bar(double share, std::size_t columns, report::Colour colour,
                      report::Style style) {
    const std::size_t filled = std::lround(std::clamp(share, 0.0, 1.0) * columns);
    std::string full;
    std::string empty;
    for (std::size_t i = 0; i < columns; ++i) i < filled ? full += "■" : empty += "·";
    return style.paint(full, colour) + style.paint(empty, report::Colour::faint);
}

std::string trend_line(const std::deque<std::optional<float>>& values, std::size_t columns) {
    // A steady value must not look restless.
    constexpr float least_range = 0.2F;
    const std::size_t first = values.size() - std::min(values.size(), columns);
    float lowest = 1;
    float highest = 0;
    for (std::size_t i = first; i < values.size(); ++i) {
        lowest = std::min(lowest, values[i].value_or(lowest));
        highest = std::max(highest, values[i].value_or(highest));
    }
    const float range = std::max(highest - lowest, least_range);
    std::string line(columns - (values.size() - first), ' ');
    for (std::size_t i = first; i < values.size(); ++i) {
        const float depth = (highest - values[i].value_or(highest)) / range;
        line += eighths.at(values[i] ? full_cell - std::lround(depth * (full_cell - 1)) : 0);
    }
    return line;
}

Lines histogram_chart(std::span<const float> bins, std::size_t columns, std::size_t rows,
                      report::Style style) {
    const UnitRange range = range_for(bins);
    const std::vector<float> heights = column_heights(bins, range, columns);
    const long bar_rows = static_cast<long>(rows) - 2;
    Lines lines;
    for (long row = bar_rows - 1; row >= 0; --row) {
        std::string line;
        for (const float height : heights) {
            const long top = std::lround(std::ceil(height * bar_rows * full_cell));
            line += eighths.at(std::clamp(top - row * full_cell, 0L, full_cell));
        }
        line.erase(line.find_last_not_of(' ') + 1);
        lines.push_back(style.paint(line, report::Colour::cyan));
    }
    add_scale(lines, range, columns, style);
    return lines;
}

}  // namespace tapsmith::cli
