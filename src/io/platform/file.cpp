#include "io/platform/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <thread>
#include <utility>

#include "core/text.hpp"
#include "io/file_error.hpp"

namespace tapsmith::io {
namespace {

#ifdef _WIN32
constexpr int always_flags = O_BINARY | O_NOINHERIT;
constexpr int scratch_flags = O_TEMPORARY;
constexpr int everyone_mode = S_IREAD | S_IWRITE;
constexpr int owner_mode = everyone_mode;
using FileStatus = struct _stat64;
constexpr auto get_status = _fstat64;
constexpr auto move_position = _lseeki64;
constexpr auto flush_to_disk = _commit;
#else
constexpr int always_flags = O_CLOEXEC;
constexpr int scratch_flags = 0;
constexpr int everyone_mode = 0666;
constexpr int owner_mode = 0600;
using FileStatus = struct stat;
constexpr auto get_status = fstat;
constexpr auto move_position = lseek;
constexpr auto flush_to_disk = fsync;
#endif

/// Windows and macOS take no more than an int in one call.
constexpr std::size_t most_bytes_per_call = std::size_t{1} << 30;

std::string cause_and_remedy(int code) {
    switch (code) {
        case ENOENT:
            return "no such file or folder. Check the path";
        case EISDIR:
            return "it is a folder. Name a file in it";
        case EACCES:
        case EPERM:
            return "permission denied. Check who may use the file and its folder";
        case ENOSPC:
            return "the disk is full. Free some space, or write to another disk";
        case EFBIG:
            return "the file is too large for this disk. Write to another disk";
        case EROFS:
            return "the disk is read-only. Write to another disk";
        default:
            return lower_case(std::generic_category().message(code));
    }
}

[[noreturn]] void fail_to(const char* verb, const std::string& name, int code = errno) {
    if (code == EPIPE) throw ClosedPipe(name, "the program that read it has closed the pipe");
    throw FileError(name, std::string("cannot ") + verb + ": " + cause_and_remedy(code));
}

/// After a signal, or on a pipe that another program has made non-blocking.
bool may_try_again() {
    if (errno != EAGAIN) return errno == EINTR;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return true;
}

int as_binary(int descriptor) {
#ifdef _WIN32
    _setmode(descriptor, O_BINARY);
#endif
    return descriptor;
}

}  // namespace

File::File(int descriptor, std::string name, bool owned)
    : descriptor_(descriptor), name_(std::move(name)), owned_(owned) {}

File::File(File&& other) noexcept
    : descriptor_(other.descriptor_),
      name_(std::move(other.name_)),
      owned_(std::exchange(other.owned_, false)) {}

File& File::operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    std::swap(name_, other.name_);
    std::swap(owned_, other.owned_);
    return *this;
}

File::~File() {
    if (owned_) ::close(descriptor_);
}

File File::open_to_read(const std::string& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY | always_flags);
    if (descriptor < 0) fail_to("read", path);
    return {descriptor, path, true};
}

File File::open_to_write(const std::string& path) {
    const int descriptor =
        ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | always_flags, everyone_mode);
    if (descriptor < 0) fail_to("write", path);
    return {descriptor, path, true};
}

std::optional<File> File::create_new(const std::string& path, const std::string& name) {
    const int descriptor =
        ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | always_flags, everyone_mode);
    if (descriptor >= 0) return File(descriptor, name, true);
    if (errno != EEXIST) fail_to("write", name);
    return std::nullopt;
}

File File::scratch() {
    std::error_code failure;
    const std::filesystem::path folder = std::filesystem::temp_directory_path(failure);
    if (failure) fail_to("write", "the temporary folder", ENOENT);
    for (;;) {
        const std::string path =
            (folder / ("tapsmith-" + std::to_string(std::random_device()()))).string();
        const int descriptor = ::open(
            path.c_str(), O_RDWR | O_CREAT | O_EXCL | always_flags | scratch_flags, owner_mode);
        if (descriptor >= 0) {
            std::remove(path.c_str());
            return {descriptor, path, true};
        }
        if (errno != EEXIST) fail_to("write", path);
    }
}

File File::standard_input() {
    return {as_binary(0), "standard input", false};
}

File File::standard_output() {
    return {as_binary(1), "standard output", false};
}

File File::standard_error() {
    return {as_binary(2), "standard error", false};
}

std::optional<std::uint64_t> File::size() const {
    FileStatus status{};
    if (get_status(descriptor_, &status) != 0 || (status.st_mode & S_IFMT) != S_IFREG) {
        return std::nullopt;
    }
    return status.st_size;
}

std::uint64_t File::position() const {
    const auto offset = move_position(descriptor_, 0, SEEK_CUR);
    if (offset < 0) fail_to("seek", name_);
    return offset;
}

bool File::is_terminal() const {
    return ::isatty(descriptor_) != 0;
}

bool File::is_at(const std::string& path) const {
    struct stat mine {};
    struct stat other {};
    // Windows numbers every file 0, and itself refuses to replace one that is open.
    return ::fstat(descriptor_, &mine) == 0 && ::stat(path.c_str(), &other) == 0 &&
           (mine.st_mode & S_IFMT) != S_IFCHR && mine.st_ino != 0 && mine.st_ino == other.st_ino &&
           mine.st_dev == other.st_dev;
}

std::size_t File::read(std::span<std::uint8_t> bytes) {
    std::size_t done = 0;
    while (done < bytes.size()) {
        const auto got = ::read(descriptor_, bytes.data() + done,
                                std::min(bytes.size() - done, most_bytes_per_call));
        if (got == 0) break;
        if (got < 0 && !may_try_again()) fail_to("read", name_);
        if (got > 0) done += got;
    }
    return done;
}

void File::write(ByteView bytes) {
    while (!bytes.empty()) {
        const auto put =
            ::write(descriptor_, bytes.data(), std::min(bytes.size(), most_bytes_per_call));
        if (put < 0 && !may_try_again()) fail_to("write", name_);
        if (put > 0) bytes = bytes.subspan(put);
    }
}

void File::seek(std::uint64_t offset) {
    if (move_position(descriptor_, static_cast<std::int64_t>(offset), SEEK_SET) < 0) {
        fail_to("seek", name_);
    }
}

void File::sync() {
    if (flush_to_disk(descriptor_) != 0 && errno != EINVAL) fail_to("write", name_);
}

void File::close() {
    if (std::exchange(owned_, false) && ::close(descriptor_) != 0) fail_to("write", name_);
}

bool rename_file(const std::string& from, const std::string& to, bool replace) {
    std::error_code failure;
    if (!replace) {
        // Linking fails if the name is taken, with no gap between the look and the deed.
        std::filesystem::create_hard_link(from, to, failure);
        if (!failure) {
            std::filesystem::remove(from, failure);
            return true;
        }
        // Memory cards and some network drives have no links.
        if (std::filesystem::exists(std::filesystem::symlink_status(to, failure))) return false;
    }
    std::filesystem::rename(from, to, failure);
    if (failure) fail_to("write", to, failure.default_error_condition().value());
    return true;
}

}  // namespace tapsmith::io
