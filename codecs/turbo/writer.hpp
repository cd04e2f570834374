#pragma once

#include "codecs/turbo/format.hpp"
#include "codecs/turbo/turbo.hpp"

namespace tapsmith::codecs::turbo {

/// As `write_file`, for any description, also one that is not in the table or not writable.
void write_blocks(Pulses& pulses, const Format& format, const Program& program,
                  const PartOptions& part);

/// What Block::bytes holds for a block of `format` with this `body`. Pilots, bit orders and
/// lengths can differ between tapes of one format, so it names them too.
Bytes describe_block(const Format& format, ByteView body);

}  // namespace tapsmith::codecs::turbo
