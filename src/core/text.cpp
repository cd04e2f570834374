#include "core/text.hpp"

namespace tapsmith {
namespace {

std::string with_letters_moved(std::string_view text, char from_a, char to_a) {
    std::string moved(text);
    for (char& letter : moved) {
        if (letter >= from_a && letter <= from_a + ('z' - 'a')) letter += to_a - from_a;
    }
    return moved;
}

}  // namespace

std::string lower_case(std::string_view text) {
    return with_letters_moved(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return with_letters_moved(text, 'a', 'A');
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        if (&part != parts.data()) text += separator;
        text += part;
    }
    return text;
}

std::string counted(std::size_t count, std::string_view noun) {
    std::string text = std::to_string(count).append(" ").append(noun);
    if (count != 1) text += noun.ends_with("ch") ? "es" : "s";
    return text;
}

}  // namespace tapsmith
