#include "report/style.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace tapsmith::report {
namespace {

bool continues_character(char unit) {
    return (unit & 0xC0) == 0x80;
}

/// The size of the character that starts `text`; 0 for a control code or malformed UTF-8.
std::size_t printable_size(std::string_view text) {
    const auto first = static_cast<std::uint8_t>(text[0]);
    if (first < 0x80) return first >= ' ' && first != 0x7F ? 1 : 0;
    const std::size_t size = std::countl_one(first);
    if (size < 2 || size > 4 || size > text.size()) return 0;
    std::uint32_t code = first & 0x7F >> size;
    for (const char unit : text.substr(1, size - 1)) {
        if (!continues_character(unit)) return 0;
        code = code << 6 | (unit & 0x3F);
    }
    // Anything lower is spelled too long, or is one of the control codes from $80 to $9F.
    constexpr std::array<std::uint32_t, 3> lowest{0xA0, 0x800, 0x10000};
    return code >= lowest[size - 2] ? size : 0;
}

}  // namespace

std::string Style::paint(std::string_view text, Colour wanted) const {
    if (!colour || wanted == Colour::plain || text.empty()) return std::string(text);
    constexpr std::array<int, 7> codes{0, 1, 2, 31, 32, 33, 36};
    return fmt::format("\x1B[{}m{}\x1B[0m", codes.at(static_cast<std::size_t>(wanted)), text);
}

Colour colour_of(Verdict verdict) {
    constexpr std::array colours{Colour::green, Colour::cyan, Colour::yellow, Colour::red};
    return colours.at(static_cast<std::size_t>(verdict));
}

std::string printable(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::size_t size = printable_size(text);
        safe += size > 0 ? text.substr(0, size) : "?";
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return safe;
}

std::size_t width_of(std::string_view text) {
    return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

std::string wrapped(std::string_view lead, std::string_view text) {
    constexpr std::size_t columns = 80;
    const std::size_t indent = width_of(lead);
    std::string lines(lead);
    std::size_t column = indent;
    while (!text.empty()) {
        const std::string_view word = text.substr(0, text.find(' '));
        text.remove_prefix(std::min(word.size() + 1, text.size()));
        if (column > indent && column + 1 + width_of(word) > columns) {
            lines.append("\n").append(indent, ' ');
            column = indent;
        } else if (column > indent) {
            lines += ' ';
            ++column;
        }
        lines += word;
        column += width_of(word);
    }
    return lines + '\n';
}

}  // namespace tapsmith::report
