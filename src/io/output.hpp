#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/platform/file.hpp"
#include "io/platform/signals.hpp"

namespace tapsmith::io {

/// What a command may write over.
struct Overwrite {
    bool force = false;
    std::vector<std::string> inputs;  ///< Never replaced, even by force.
};

/// Throws FileError if `path` may not or cannot be written. Call it before long work.
void check_output(const std::string& path, const Overwrite& overwrite);

/// A file that appears whole or not at all: it is written under another name, which `commit`
/// changes. Standard output (`-`), pipes and devices are written directly.
class OutputFile {
public:
    explicit OutputFile(const std::string& path, const Overwrite& overwrite = {});

    File& file() { return *file_; }
    void commit();

private:
    std::string target_;
    bool replace_;
    std::optional<UnfinishedPath> unfinished_;
    std::optional<File> file_;
};

void write_file(const std::string& path, ByteView bytes, const Overwrite& overwrite = {});

}  // namespace tapsmith::io
