#pragma once

#include <cstddef>
#include <string>

#include "core/program.hpp"

namespace tapsmith::codecs::encoding {

/// The addresses [begin, end) of a machine's memory.
struct Addresses {
    std::size_t begin = 0;
    std::size_t end = 0;

    [[nodiscard]] bool holds(std::size_t address) const {
        return begin <= address && address < end;
    }
    [[nodiscard]] bool overlaps(Addresses other) const {
        return begin < other.end && other.begin < end;
    }
};

inline constexpr std::size_t end_of_memory = 0x10000;

inline Addresses addresses_of(const Program& program) {
    return {program.load_address, program.end_address()};
}

/// As `$0801-$0FFF`.
std::string describe(Addresses addresses);

/// As `"GAME" ($0801-$0FFF)`.
std::string describe(const Program& program);

}  // namespace tapsmith::codecs::encoding
