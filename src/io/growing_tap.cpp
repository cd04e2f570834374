#include "io/growing_tap.hpp"

#include "core/error.hpp"
#include "io/tap.hpp"

namespace tapsmith::io {

GrowingTap::GrowingTap(File file, Clock clock, std::optional<int> version)
    : file_(std::move(file)), clock_(clock), version_(version) {
    file_.write(to_tap({clock_}, version_));
}

void GrowingTap::add(const Pulses& pulses) {
    if (pulses.empty()) return;
    const Bytes piece = to_tap({clock_, pulses}, version_);
    try {
        file_.write(ByteView(piece).subspan(tap_header_size));
    } catch (const Error&) {
        // A full disk has taken a part, and the header needs no new room.
        state_length();
        throw;
    }
    state_length();
}

void GrowingTap::state_length() {
    const std::uint64_t end = file_.position();
    Bytes length;
    append_le(length, end - tap_header_size, 4);
    file_.seek(tap_length_offset);
    file_.write(length);
    file_.seek(end);
}

}  // namespace tapsmith::io
