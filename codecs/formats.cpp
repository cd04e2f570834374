#include "codecs/formats.hpp"

#include "codecs/loaders/boot_file.hpp"
#include "codecs/turbo/turbo.hpp"

namespace tapsmith::codecs {

std::vector<FormatInfo> formats() {
    std::vector<FormatInfo> rows = {{.name = "rom",
                                     .title = "Commodore ROM loader",
                                     .pulses = {0x30, 0x42, 0x56},
                                     .check = "parity, XOR, two copies",
                                     .writable = true,
                                     .boots = true,
                                     .verified = "real recordings, TAPClean, VICE"}};
    for (FormatInfo& row : turbo::formats()) {
        row.boots = loaders::loader_for(row.name) != nullptr;
        rows.push_back(std::move(row));
    }
    return rows;
}

}  // namespace tapsmith::codecs
