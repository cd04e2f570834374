#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/program.hpp"
#include "core/pulses.hpp"

namespace tapsmith::codecs::loaders {

/// Below this lie the loader, and the stack, variables and vectors that it needs.
inline constexpr std::uint16_t first_free_address = 0x0400;
inline constexpr std::uint16_t first_loader_address = 0x02A7;
inline constexpr std::uint16_t last_loader_address = 0x03FB;
inline constexpr std::uint16_t basic_start = 0x0801;

/// A C64 program that reads one turbo format.
struct Loader {
    std::string_view format;
    Cycles threshold;        ///< Longer pulses are ones.
    std::size_t most_parts;  ///< How many programs one boot file can load.
    ByteView image;          ///< As the assembler wrote it.
};

std::span<const Loader> all_loaders();

/// Null where the format has none.
const Loader* loader_for(std::string_view format);

/// A ROM-format file that starts a loader as soon as LOAD has read it.
struct BootFile {
    Program program;
    Bytes header_spare;
};

/// The boot file that loads `parts`, and then jumps to `start_address`. Without one it runs the
/// part at `basic_start`, and without that it returns to BASIC.
BootFile boot_file(const Loader& loader, std::span<const Program> parts,
                   std::optional<std::uint16_t> start_address);

/// The part that RUN would start, or null.
const Program* basic_part(std::span<const Program> parts);

/// Whether one of `parts` fills `address`.
bool fills(std::span<const Program> parts, std::uint16_t address);

}  // namespace tapsmith::codecs::loaders
