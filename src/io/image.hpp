#pragma once

#include <string>
#include <vector>

#include "core/bytes.hpp"
#include "core/pulses.hpp"

namespace tapsmith::io {

/// The pulses of a TAP, DMP or CSW file.
struct Image {
    Tape tape;
    std::vector<std::string> warnings;  ///< What was wrong with the file, as lower-case phrases.
};

/// Reads any of the three by its signature. Throws Error for what it cannot read.
Image parse_image(ByteView file);

Image parse_tap(ByteView file);
Image parse_dmp(ByteView file);
Image parse_csw(ByteView file);

/// Sets the clock from the numbers that TAP and DMP headers share, with a warning for unknown ones.
void set_clock(Image& image, unsigned machine, unsigned video);

/// Throws Error if the file ends inside its header.
void require_header(ByteView file, std::size_t size);

}  // namespace tapsmith::io
