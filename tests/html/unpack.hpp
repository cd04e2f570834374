#pragma once

#include <doctest/doctest.h>
#include <zlib.h>

#include <nlohmann/json.hpp>
#include <string>

#include "core/bytes.hpp"

// Reads back what a page holds, as its script does.
namespace tapsmith::test {

inline Bytes from_base64(std::string_view text) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Bytes bytes;
    unsigned group = 0;
    int bits = 0;
    for (const char digit : text.substr(0, text.find('='))) {
        group = group << 6 | digits.find(digit);
        bits += 6;
        if (bits < 8) continue;
        bits -= 8;
        bytes.push_back(group >> bits);
    }
    return bytes;
}

inline Bytes unpacked(const std::string& page, const std::string& id) {
    const std::size_t begin = page.find('>', page.find("id=\"" + id)) + 1;
    const Bytes packed = from_base64(page.substr(begin, page.find('<', begin) - begin));
    Bytes bytes(2'000'000);
    uLongf size = bytes.size();
    REQUIRE(uncompress(bytes.data(), &size, packed.data(), packed.size()) == Z_OK);
    bytes.resize(size);
    return bytes;
}

inline nlohmann::json description_in(const std::string& page) {
    return nlohmann::json::parse(unpacked(page, "packed-description"));
}

}  // namespace tapsmith::test
