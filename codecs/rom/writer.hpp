#pragma once

#include "codecs/rom/format.hpp"
#include "core/program.hpp"
#include "core/pulses.hpp"

namespace tapsmith::codecs::rom {

struct WriteOptions {
    Clock clock;
    bool hands_free = false;
    Bytes header_spare;  ///< Up to 171 bytes after the name; boot files keep code there.
};

/// Appends the header and data of a program or SEQ file, with their leaders, repeats and pauses.
void write_file(Pulses& pulses, const Program& program, const WriteOptions& options);

/// Appends the end-of-tape marker, which repeats the header of the last file.
void write_end_of_tape(Pulses& pulses, const Program& last, const WriteOptions& options);

/// Appends one copy of a block, from its countdown to its end marker. The marker's short pulse is
/// the first of the run that follows.
void write_copy(Pulses& pulses, ByteView payload, bool repeat, const Dialect& dialect);

}  // namespace tapsmith::codecs::rom
