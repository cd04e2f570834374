#include "io/image.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "io/limits.hpp"
#include "io/recognise.hpp"

namespace tapsmith::io {
namespace {

Image parse_by_signature(ByteView file) {
    switch (container_of(file)) {
        case Container::tap:
            return parse_tap(file);
        case Container::dmp:
            return parse_dmp(file);
        case Container::csw:
            return parse_csw(file);
        default:
            throw Error("it is not a TAP, DMP or CSW image");
    }
}

}  // namespace

Image parse_image(ByteView file) {
    Image image = parse_by_signature(file);
    check_duration(image.tape.seconds());
    if (image.tape.pulses.empty()) image.warnings.emplace_back("it has a header but no pulses");
    return image;
}

void set_clock(Image& image, unsigned machine, unsigned video) {
    Clock& clock = image.tape.clock;
    if (machine <= static_cast<unsigned>(Machine::c600)) {
        clock.machine = static_cast<Machine>(machine);
    } else {
        image.warnings.push_back(fmt::format("its header names the unknown machine {}; read as {}",
                                             machine, name_of(clock.machine)));
    }
    if (video <= static_cast<unsigned>(Video::pal_n)) {
        clock.video = static_cast<Video>(video);
    } else {
        image.warnings.push_back(
            fmt::format("its header names the unknown video standard {}; read as PAL", video));
    }
}

void require_header(ByteView file, std::size_t size) {
    if (file.size() >= size) return;
    throw Error(fmt::format("it ends inside its header, after {} bytes of {}. Copy it again",
                            file.size(), size));
}

}  // namespace tapsmith::io
