#include "codecs/formats.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "codecs/turbo/turbo.hpp"

namespace tapsmith::codecs {

std::vector<FormatInfo> formats() {
    constexpr std::array<std::string_view, 5> with_loader = {"turbotape", "megasave", "megasave-x7",
                                                             "megasave-x5", "ocean-new"};
    std::vector<FormatInfo> rows = {{.name = "rom",
                                     .title = "Commodore ROM loader",
                                     .pulses = {0x30, 0x42, 0x56},
                                     .check = "parity, XOR, two copies",
                                     .writable = true,
                                     .boots = true,
                                     .verified = "real recordings, TAPClean, VICE"}};
    for (FormatInfo& row : turbo::formats()) {
        row.boots = std::count(with_loader.begin(), with_loader.end(), row.name) != 0;
        rows.push_back(std::move(row));
    }
    return rows;
}

}  // namespace tapsmith::codecs
