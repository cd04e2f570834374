#include "report/html/packing.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>

#include "core/text.hpp"

namespace tapsmith::report::html {
namespace {

Bytes deflated(ByteView bytes, int strategy) {
    z_stream stream{};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS, MAX_MEM_LEVEL,
                     strategy) != Z_OK) {
        throw std::bad_alloc();
    }
    Bytes stream_bytes(deflateBound(&stream, bytes.size()));
    stream.next_in = bytes.data();
    stream.avail_in = bytes.size();
    stream.next_out = stream_bytes.data();
    stream.avail_out = stream_bytes.size();
    const int result = deflate(&stream, Z_FINISH);
    deflateEnd(&stream);
    if (result != Z_STREAM_END) throw std::bad_alloc();
    stream_bytes.resize(stream.total_out);
    return stream_bytes;
}

}  // namespace

std::string base64_of(ByteView bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    for (std::size_t first = 0; first < bytes.size(); first += 3) {
        const std::size_t count = std::min<std::size_t>(bytes.size() - first, 3);
        std::uint32_t group = 0;
        for (std::size_t i = 0; i < count; ++i) group |= bytes[first + i] << (16 - 8 * i);
        for (std::size_t i = 0; i <= count; ++i)
            text[first / 3 * 4 + i] = digits[group >> (18 - 6 * i) & 0x3F];
    }
    return text;
}

std::string packed_text(std::string_view text) {
    return base64_of(deflated(bytes_in(text), Z_DEFAULT_STRATEGY));
}

std::string packed_measurements(ByteView bytes) {
    return base64_of(deflated(bytes, Z_RLE));
}

}  // namespace tapsmith::report::html
