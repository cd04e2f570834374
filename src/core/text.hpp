#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/bytes.hpp"

namespace tapsmith {

inline ByteView bytes_in(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// These two change ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

std::string joined(std::span<const std::string> parts, std::string_view separator = ", ");

/// "1 file", "2 files", "2 stretches".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace tapsmith
