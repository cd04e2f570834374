#pragma once

#include <cstdint>
#include <string_view>

namespace tapsmith {

/// Numbered as in a TAP header. `c16` stands for the Plus/4 too.
enum class Machine : std::uint8_t { c64, vic20, c16, pet, c500, c600 };

/// Numbered as in a TAP header.
enum class Video : std::uint8_t { pal, ntsc, old_ntsc, pal_n };

/// The processor clock that a tape's pulses are counted in.
struct Clock {
    Machine machine = Machine::c64;
    Video video = Video::pal;

    [[nodiscard]] double hertz() const;
    bool operator==(const Clock&) const = default;
};

/// Lower-case names, as the command line and JSON spell them.
std::string_view name_of(Machine machine);
std::string_view name_of(Video video);

}  // namespace tapsmith
