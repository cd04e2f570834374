// A DC2N dump: a signature of 12 bytes, version, machine, video, bits in a sample, the counter's
// rate in 32 bits, then samples of ticks. A sample of all ones is added to the next.
#include <fmt/core.h>

#include <utility>

#include "core/error.hpp"
#include "io/image.hpp"
#include "io/tick_counter.hpp"

namespace tapsmith::io {

Image parse_dmp(ByteView file) {
    constexpr std::size_t header_size = 20;
    require_header(file, header_size);
    const unsigned version = file[12];
    const unsigned bits = file[15];
    const std::uint32_t rate = read_le(file, 16, 4);
    if (version > 1 || bits == 0 || bits > 32 || bits % 8 != 0 || rate == 0) {
        throw Error(
            fmt::format("no DMP is of version {} with {} bits at {} Hz. Its header may be damaged",
                        version, bits, rate));
    }
    // Version 1 keeps flags above the machine.
    const bool half_waves = version == 1 && (file[13] & 0x20) != 0;
    Image image;
    set_clock(image, version == 1 ? file[13] & 0x0F : file[13], file[14]);

    const std::size_t size = bits / 8;
    const std::uint32_t overflow = 0xFFFFFFFF >> (32 - bits);
    TickCounter counter(rate, image.tape.clock);
    double ticks = 0;
    for (std::size_t at = header_size; at + size <= file.size(); at += size) {
        const std::uint32_t sample = read_le(file, at, size);
        ticks += sample;
        if (sample != overflow) counter.add(std::exchange(ticks, 0));
    }
    counter.add(ticks);
    image.tape.pulses = counter.take(half_waves);
    return image;
}

}  // namespace tapsmith::io
