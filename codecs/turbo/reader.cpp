#include "codecs/turbo/turbo.hpp"

namespace tapsmith::codecs::turbo {

// Reading is not built yet; this lets its callers link.
std::vector<TapeFile> read_files(const Tape& /*tape*/, std::span<const TapeFile> /*rom_files*/,
                                 unsigned /*threads*/) {
    return {};
}

}  // namespace tapsmith::codecs::turbo
