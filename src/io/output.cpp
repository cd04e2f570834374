#include "io/output.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <random>

#include "io/file_error.hpp"
#include "io/paths.hpp"

namespace tapsmith::io {
namespace {

constexpr std::string_view already_there =
    "this file exists. Add --force to replace it, or choose another name";

std::filesystem::file_status status_of(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::status(path, ignored);
}

/// Where a link leads, so that the file is replaced and the link kept.
std::string followed(const std::string& path) {
    std::error_code failure;
    if (!std::filesystem::is_symlink(path, failure)) return path;
    const std::filesystem::path target = std::filesystem::canonical(path, failure);
    return failure ? path : target.string();
}

void check_not_an_input(const std::string& path, const Overwrite& overwrite) {
    for (const std::string& input : overwrite.inputs) {
        std::error_code ignored;
        const bool same = input == standard_stream
                              ? File::standard_input().is_at(path)
                              : std::filesystem::equivalent(path, input, ignored);
        if (same) throw FileError(path, "an input is never replaced. Choose another name");
    }
}

}  // namespace

void check_output(const std::string& path, const Overwrite& overwrite) {
    if (path.empty()) throw UsageError("the name of the output is empty");
    if (path == standard_stream) {
        if (!File::standard_output().is_terminal()) return;
        throw UsageError("standard output is a terminal. Redirect it, or name a file with -o");
    }
    const auto status = status_of(path);
    if (is_directory(status)) throw FileError(path, "it is a folder. Name a file in it");
    if (is_regular_file(status)) {
        check_not_an_input(path, overwrite);
        if (!overwrite.force) throw FileError(path, already_there);
    }
    const std::string folder = folder_of(path);
    if (!folder.empty() && !is_directory(status_of(folder))) {
        throw FileError(path, fmt::format("there is no folder {}. Make it first", folder));
    }
}

OutputFile::OutputFile(const std::string& path, const Overwrite& overwrite)
    : target_(followed(path)), replace_(overwrite.force) {
    check_output(path, overwrite);
    if (path == standard_stream) {
        file_ = File::standard_output();
    } else if (is_other(status_of(path))) {
        file_ = File::open_to_write(path);
    }
    while (!file_) {
        std::random_device random;
        unfinished_.emplace(path_in(
            folder_of(target_), fmt::format(".tapsmith-{:08x}{:08x}.part", random(), random())));
        file_ = File::create_new(unfinished_->path(), path);
    }
}

void OutputFile::commit() {
    file_->close();
    if (unfinished_ && !rename_file(unfinished_->path(), target_, replace_)) {
        throw FileError(target_, already_there);
    }
    unfinished_.reset();
}

void write_file(const std::string& path, ByteView bytes, const Overwrite& overwrite) {
    OutputFile output(path, overwrite);
    output.file().write(bytes);
    output.commit();
}

}  // namespace tapsmith::io
