#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace tapsmith::io {

/// What a PRG, SEQ, P00 or T64 file holds.
struct ProgramFile {
    std::vector<Program> programs;
    std::vector<std::string> warnings;  ///< What was wrong with the file, as lower-case phrases.
};

/// Throws Error if it holds no program.
ProgramFile parse_t64(ByteView file);

/// `title` is PETSCII. Throws Error for more than `most_programs`.
Bytes to_t64(std::span<const Program> programs, ByteView title);

}  // namespace tapsmith::io
