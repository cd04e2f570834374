#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/contents.hpp"

namespace tapsmith::report {

enum class Colour : std::uint8_t { plain, bold, faint, red, green, yellow, cyan };

/// How text for one stream may look.
struct Style {
    bool colour = false;

    [[nodiscard]] std::string paint(std::string_view text, Colour wanted) const;
};

Colour colour_of(Verdict verdict);

/// Text that cannot steer a terminal: control codes and bytes that are not UTF-8 become `?`.
std::string printable(std::string_view text);

/// How many columns UTF-8 text takes, counting one for each character.
std::size_t width_of(std::string_view text);

/// `lead` and then `text`, broken at spaces to fit 80 columns, with later lines under the first.
std::string wrapped(std::string_view lead, std::string_view text);

}  // namespace tapsmith::report
