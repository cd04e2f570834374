#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "core/bytes.hpp"

namespace tapsmith::io {

/// An open file, pipe or device, unbuffered. Paths are UTF-8. Every failure is a FileError.
class File {
public:
    static File open_to_read(const std::string& path);
    /// Opens what exists and empties it, or else creates it.
    static File open_to_write(const std::string& path);
    /// Nothing if `path` exists. Errors speak of `name`.
    static std::optional<File> create_new(const std::string& path, const std::string& name);
    /// A file in the system's temporary folder that vanishes when it is closed.
    static File scratch();
    static File standard_input();
    static File standard_output();
    static File standard_error();

    File(File&& other) noexcept;
    File& operator=(File&& other) noexcept;
    ~File();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] int descriptor() const { return descriptor_; }
    /// Only a regular file has a size, and only a file with a size can seek.
    [[nodiscard]] std::optional<std::uint64_t> size() const;
    [[nodiscard]] std::uint64_t position() const;
    [[nodiscard]] bool is_terminal() const;
    /// Whether `path` leads to this very file or pipe.
    [[nodiscard]] bool is_at(const std::string& path) const;

    /// Fills `bytes` and returns how many it got, which is fewer only at the end.
    std::size_t read(std::span<std::uint8_t> bytes);
    void write(ByteView bytes);
    void seek(std::uint64_t offset);
    /// Waits until what was written is on the disk.
    void sync();
    /// Some file systems report a full disk only here.
    void close();

private:
    File(int descriptor, std::string name, bool owned);

    int descriptor_;
    std::string name_;
    bool owned_;
};

/// Renames, replacing what is at `to` only if `replace`. False if that was in the way.
bool rename_file(const std::string& from, const std::string& to, bool replace);

}  // namespace tapsmith::io
