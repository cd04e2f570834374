#pragma once

#include <string>
#include <string_view>

#include "core/bytes.hpp"

namespace tapsmith {

/// A name as the machine shows it after power-on, in UTF-8. It never holds a control code: bytes
/// without a character of their own appear as `{$93}`.
std::string display_name(ByteView petscii);

/// Typed UTF-8 text as PETSCII capitals. Accents are dropped; what PETSCII lacks becomes `-`.
Bytes to_petscii(std::string_view text);

/// A name field without the spaces, shifted spaces or zeros that pad it.
Bytes without_padding(ByteView field);

/// `name`, cut or filled up with spaces to `size` bytes.
Bytes padded(ByteView name, std::size_t size);

}  // namespace tapsmith
