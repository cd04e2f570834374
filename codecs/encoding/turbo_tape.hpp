#pragma once

#include "codecs/encode.hpp"

namespace tapsmith::codecs::encoding {

/// Adds the programs in a turbo format, with their boot files unless the options leave them out,
/// what may surprise the user, and what to type.
void add_turbo_files(Encoded& encoded, std::span<const Program> programs,
                     const EncodeOptions& options);

}  // namespace tapsmith::codecs::encoding
