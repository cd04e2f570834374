#pragma once

#include <array>
#include <vector>

#include "codecs/rom/evidence.hpp"
#include "core/contents.hpp"

namespace tapsmith::codecs::rom {

/// What one copy has for one byte: nothing, where `slot` is null.
struct Witness {
    const Slot* slot = nullptr;
    const Shape* shape = nullptr;
};

/// The first copy and the repeat, each with a witness for every byte and for the check byte.
using Copies = std::array<std::vector<Witness>, 2>;

struct Merged {
    Bytes bytes;             ///< With the check byte.
    std::vector<bool> open;  ///< The bytes that are lost or in doubt.
    Verdict verdict = Verdict::damaged;
    bool conflict = false;  ///< The copies differ, and the check byte cannot tell which is right.
};

/// Decides every byte without a look at the check byte, and then gives the verdict.
Merged merge_copies(const Pulses& pulses, const Copies& copies);

}  // namespace tapsmith::codecs::rom
