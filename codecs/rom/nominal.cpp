#include "codecs/rom/nominal.hpp"

#include <algorithm>
#include <cmath>

#include "codecs/rom/kernal.hpp"
#include "codecs/rom/writer.hpp"

namespace tapsmith::codecs::rom {

Bytes describe_copy(Machine machine, Role role, ByteView payload) {
    Bytes bytes(2 + payload.size());
    bytes.at(0) = static_cast<std::uint8_t>(machine);
    bytes.at(1) = static_cast<std::uint8_t>(role);
    std::copy(payload.begin(), payload.end(), bytes.begin() + 2);
    return bytes;
}

Role role_of(const Block& block) {
    return Role{block.bytes.at(1)};
}

Dialect dialect_of(const Block& block) {
    return dialect_of(Machine{block.bytes.at(0)});
}

bool holds(const Block& block, ByteView payload) {
    const ByteView own = ByteView(block.bytes).subspan(2);
    return std::equal(own.begin(), own.end(), payload.begin(), payload.end());
}

Pulses nominal_body(const Block& block) {
    Pulses pulses;
    write_copy(pulses, ByteView(block.bytes).subspan(2), role_of(block) == Role::repeat,
               dialect_of(block));
    return pulses;
}

Pulses nominal_pilot(const Block& block, double cycles) {
    const Dialect dialect = dialect_of(block);
    const double leader =
        std::max<double>(std::round(cycles / dialect.timing.short_pulse), least_leader);
    Pulses pulses;
    pulses.add(dialect.timing.short_pulse,
               role_of(block) == Role::repeat ? 1 + dialect.gap : static_cast<std::size_t>(leader));
    return pulses;
}

}  // namespace tapsmith::codecs::rom
