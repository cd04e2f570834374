#pragma once

#include <cstdint>

#include "core/bytes.hpp"

namespace tapsmith {

/// A file to be written to tape, from a PRG, P00, T64 or SEQ.
struct Program {
    Bytes name;               ///< PETSCII, without padding.
    bool sequential = false;  ///< A SEQ file, which has no address.
    std::uint16_t load_address = 0;
    Bytes data;  ///< Without the load address.

    /// The address after the last byte; $10000 for a program that ends at $FFFF.
    [[nodiscard]] std::size_t end_address() const { return load_address + data.size(); }
};

}  // namespace tapsmith
