#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "codecs/formats.hpp"
#include "core/contents.hpp"
#include "core/program.hpp"

namespace tapsmith::codecs::turbo {

/// Finds the turbo files, in order. `rom_files` are left alone, and serve as boot files.
/// The caller fills in the times in seconds.
std::vector<TapeFile> read_files(const Tape& tape, std::span<const TapeFile> rom_files,
                                 unsigned threads);

/// What a header can tell its loader, where the format has a field for it.
struct PartOptions {
    int number = 0;  ///< Counts the parts on the tape from 0.
    bool more_follow = false;
    std::optional<std::uint16_t> start_address;
};

/// Appends one program's blocks and a pause of a third of a second. Throws UsageError where
/// `format` is unknown or cannot be written, and Error where it cannot hold the program.
void write_file(Pulses& pulses, std::string_view format, const Program& program,
                const PartOptions& part);

Pulses nominal_body(const TapeFile& file, const Block& block);
Pulses nominal_pilot(const TapeFile& file, const Block& block, double cycles);

std::vector<FormatInfo> formats();

}  // namespace tapsmith::codecs::turbo
