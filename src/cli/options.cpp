#include "cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"

namespace tapsmith::cli {
namespace {

/// How many letters must be added, dropped or changed to make one word the other.
std::size_t edit_distance(std::string_view one, std::string_view other) {
    std::vector<std::size_t> row(other.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : one) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 0; i < other.size(); ++i) {
            const std::size_t changed = diagonal + (letter == other[i] ? 0 : 1);
            diagonal = row[i + 1];
            row[i + 1] = std::min({changed, row[i] + 1, diagonal + 1});
        }
    }
    return row.back();
}

}  // namespace

Option& Options::add(std::string name, std::string value_name, std::string help,
                     std::function<void(const std::string&)> set) {
    options_.push_back(
        {std::move(name), std::move(value_name), std::move(help), std::move(set), group_});
    return options_.back();
}

Option& Options::flag(std::string name, bool& target, std::string help) {
    return add(std::move(name), "", std::move(help),
               [&target](const std::string&) { target = true; });
}

Option& Options::text(std::string name, std::string value_name, std::string& target,
                      std::string help) {
    return add(std::move(name), std::move(value_name), std::move(help),
               [&target](const std::string& value) {
                   if (value.empty()) throw UsageError("a name");
                   target = value;
               });
}

double parse_number(const std::string& text, double least, double most, bool whole) {
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    const bool in_range = number >= least && number <= most;
    if (text.empty() || *end != '\0' || !in_range || (whole && number != std::floor(number))) {
        throw UsageError(
            fmt::format("a {}number from {:g} to {:g}", whole ? "whole " : "", least, most));
    }
    return number;
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& names) {
    const auto found = std::find(names.begin(), names.end(), lower_case(text));
    if (found == names.end()) throw UsageError("one of " + joined(names));
    return found - names.begin();
}

std::uint16_t parse_address(const std::string& text) {
    const std::size_t prefix = text.starts_with('$')                ? 1
                               : lower_case(text).starts_with("0x") ? 2
                                                                    : 0;
    const char* const end = text.data() + text.size();
    std::uint16_t address = 0;
    const auto parsed = std::from_chars(text.data() + prefix, end, address, prefix > 0 ? 16 : 10);
    if (parsed.ec != std::errc() || parsed.ptr != end) {
        throw UsageError("an address such as 49152, 0xC000 or '$C000' (with the quotes)");
    }
    return address;
}

std::string suggestion(const std::string& typed, const std::vector<std::string>& names) {
    std::size_t least = 3;
    std::string text;
    for (const std::string& name : names) {
        const std::size_t distance = edit_distance(lower_case(typed), name);
        if (distance >= least) continue;
        least = distance;
        text = fmt::format(". Did you mean '{}'?", name);
    }
    return text;
}

}  // namespace tapsmith::cli
