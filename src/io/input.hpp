#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/platform/file.hpp"

namespace tapsmith::io {

/// A file or a pipe to read. Its first bytes are kept, so that even a pipe can be recognised and
/// then read from the start.
class Input {
public:
    /// `-` is standard input.
    explicit Input(const std::string& path);
    /// Bytes that are already in memory.
    Input(std::string name, Bytes bytes);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] ByteView head() const { return head_; }
    /// Unknown for a pipe that goes on after the head.
    [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }

    /// Returns how many bytes it got, which is fewer than fit only at the end. Beyond the head, a
    /// pipe gives nothing but its next bytes.
    std::size_t read_at(std::uint64_t offset, std::span<std::uint8_t> bytes);
    /// Throws FileError if there is more than `limit`, which it says is for `what`.
    Bytes read_all(std::size_t limit, std::string_view what);
    /// Copies a pipe to a temporary file, so that it has a size and can be read in any order.
    void make_seekable(std::uint64_t limit);

private:
    std::optional<File> file_;
    std::string name_;
    Bytes head_;
    std::optional<std::uint64_t> size_;
    std::uint64_t position_ = 0;
};

/// Whether `text` stands in `bytes` at `offset`.
bool has_text(ByteView bytes, std::string_view text, std::size_t offset = 0);

void append_text(Bytes& bytes, std::string_view text);

}  // namespace tapsmith::io
