#include "core/petscii.hpp"

#include <fmt/core.h>

namespace tapsmith {
namespace {

constexpr std::uint8_t petscii_pound = 0x5C;
constexpr std::uint8_t petscii_shifted_space = 0xA0;

/// The plain capitals for U+00C0 to U+00DF; the next 32 are their small letters.
constexpr std::string_view unaccented = "AAAAAAACEEEEIIIIDNOOOOOXOUUUUYTS";

bool is_continuation(char unit) {
    return (unit & 0xC0) == 0x80;
}

std::uint8_t ascii_to_petscii(char letter) {
    if (letter >= 'a' && letter <= 'z') return letter - 'a' + 'A';
    if (letter == '_') return ' ';
    return letter >= ' ' && letter <= ']' && letter != '\\' ? letter : '-';
}

}  // namespace

std::string display_name(ByteView petscii) {
    std::string text;
    for (const std::uint8_t code : petscii) {
        if (code == petscii_pound) {
            text += "£";
        } else if (code == 0x5E) {
            text += "↑";
        } else if (code == 0x5F) {
            text += "←";
        } else if (code == petscii_shifted_space) {
            text += ' ';
        } else if (code >= ' ' && code <= ']') {
            text += static_cast<char>(code);
        } else {
            text += fmt::format("{{${:02X}}}", code);
        }
    }
    return text;
}

Bytes to_petscii(std::string_view text) {
    Bytes name;
    while (!text.empty()) {
        std::size_t size = 1;
        while (size < text.size() && is_continuation(text[size])) ++size;
        const std::string_view letter = text.substr(0, size);
        text.remove_prefix(size);

        // macOS spells an accented letter as the plain one and a combining mark.
        if (size == 2 && letter[0] == '\xCC') continue;
        if (letter == "£") {
            name.push_back(petscii_pound);
        } else if (size == 2 && letter[0] == '\xC3') {
            name.push_back(letter == "ÿ" ? 'Y' : unaccented[letter[1] & 0x1F]);
        } else {
            name.push_back(size == 1 ? ascii_to_petscii(letter[0]) : '-');
        }
    }
    return name;
}

Bytes without_padding(ByteView field) {
    const auto pads = [](std::uint8_t code) {
        return code == ' ' || code == petscii_shifted_space || code == 0;
    };
    while (!field.empty() && pads(field.back())) field = field.first(field.size() - 1);
    return {field.begin(), field.end()};
}

Bytes padded(ByteView name, std::size_t size) {
    Bytes field(name.begin(), name.end());
    field.resize(size, ' ');
    return field;
}

}  // namespace tapsmith
