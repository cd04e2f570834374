#pragma once

#include "codecs/rom/format.hpp"
#include "core/contents.hpp"

// Writing a block again. Its `Block::bytes` are its machine, its Role, and then its payload.
namespace tapsmith::codecs::rom {

enum class Role : std::uint8_t { header, data, repeat };

Bytes describe_copy(Machine machine, Role role, ByteView payload);

Role role_of(const Block& block);
Dialect dialect_of(const Block& block);

bool holds(const Block& block, ByteView payload);

Pulses nominal_body(const Block& block);

/// Before a repeat this is the gap, whatever `cycles` is.
Pulses nominal_pilot(const Block& block, double cycles);

}  // namespace tapsmith::codecs::rom
