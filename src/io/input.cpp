#include "io/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "io/file_error.hpp"
#include "io/limits.hpp"
#include "io/paths.hpp"

namespace tapsmith::io {
namespace {

/// Enough for every signature, a whole PRG, and the chunks that come before a WAV's samples.
constexpr std::size_t head_bytes = std::size_t{128} << 10;

File open_input(const std::string& path) {
    if (path == standard_stream) {
        File file = File::standard_input();
        if (!file.is_terminal()) return file;
        throw UsageError("standard input is a terminal. Pipe a file into it, or name one");
    }
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        throw FileError(path, fmt::format("it is a folder. Name the files in it, as in {}",
                                          path_in(path, "*")));
    }
    return File::open_to_read(path);
}

FileError over_limit(const std::string& name, std::uint64_t limit, std::string_view what) {
    return {name, fmt::format("it is over the limit of {} MiB for {}. Check that it is the right "
                              "file, or split it",
                              limit / mebibyte, what)};
}

}  // namespace

Input::Input(const std::string& path)
    : file_(open_input(path)), name_(file_->name()), head_(head_bytes), size_(file_->size()) {
    // Standard input may be a file of which another program has read a part.
    if (size_ && file_->position() != 0) size_.reset();
    position_ = file_->read(head_);
    head_.resize(position_);
    if (position_ < head_bytes) size_ = position_;
}

Input::Input(std::string name, Bytes bytes)
    : name_(std::move(name)), head_(std::move(bytes)), size_(head_.size()) {}

std::size_t Input::read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) {
    std::size_t done = 0;
    if (offset < head_.size()) {
        done = std::min<std::uint64_t>(bytes.size(), head_.size() - offset);
        std::copy_n(head_.data() + offset, done, bytes.data());
        offset += done;
    }
    if (done == bytes.size() || (size_ && offset >= *size_)) return done;
    if (offset != position_) {
        if (!size_) return done;
        file_->seek(offset);
    }
    const std::size_t got = file_->read(bytes.subspan(done));
    position_ = offset + got;
    return done + got;
}

Bytes Input::read_all(std::size_t limit, std::string_view what) {
    if (size_ > limit) throw over_limit(name_, limit, what);
    Bytes bytes(size_.value_or(head_.size()));
    std::size_t filled = read_at(0, bytes);
    while (!size_ && filled == bytes.size()) {
        if (filled > limit) throw over_limit(name_, limit, what);
        bytes.resize(filled + mebibyte);
        filled += read_at(filled, std::span(bytes).subspan(filled));
    }
    if (filled > limit) throw over_limit(name_, limit, what);
    bytes.resize(filled);
    return bytes;
}

void Input::make_seekable(std::uint64_t limit) {
    if (size_) return;
    File copy = File::scratch();
    Bytes chunk(mebibyte);
    std::uint64_t copied = 0;
    while (const std::size_t got = read_at(copied, chunk)) {
        copied += got;
        if (copied > limit) throw over_limit(name_, limit, "a pipe that is not plain WAV");
        copy.write(ByteView(chunk).first(got));
    }
    file_ = std::move(copy);
    size_ = position_ = copied;
}

bool has_text(ByteView bytes, std::string_view text, std::size_t offset) {
    return bytes.size() >= offset + text.size() &&
           std::memcmp(bytes.data() + offset, text.data(), text.size()) == 0;
}

void append_text(Bytes& bytes, std::string_view text) {
    for (const char letter : text) bytes.push_back(static_cast<std::uint8_t>(letter));
}

}  // namespace tapsmith::io
