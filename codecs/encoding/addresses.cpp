#include "codecs/encoding/addresses.hpp"

#include <fmt/core.h>

#include "core/petscii.hpp"

namespace tapsmith::codecs::encoding {

std::string describe(Addresses addresses) {
    return fmt::format("${:04X}-${:04X}", addresses.begin, addresses.end - 1);
}

std::string describe(const Program& program) {
    std::string name =
        program.name.empty() ? "the nameless file" : '"' + display_name(program.name) + '"';
    if (program.sequential || program.data.empty()) return name;
    return fmt::format("{} ({})", name, describe(addresses_of(program)));
}

}  // namespace tapsmith::codecs::encoding
