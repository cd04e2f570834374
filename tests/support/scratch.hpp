#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <vector>

#include "core/bytes.hpp"

namespace tapsmith::test {

/// A new empty folder that is removed with all in it.
class Scratch {
public:
    Scratch()
        : folder_(std::filesystem::temp_directory_path() /
                  ("tapsmith-test-" + std::to_string(std::random_device()()))) {
        std::filesystem::create_directories(folder_);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    [[nodiscard]] std::string path(const std::string& name = "") const {
        return (folder_ / name).string();
    }

    [[nodiscard]] bool has(const std::string& name) const {
        return std::filesystem::exists(folder_ / name);
    }

    /// Returns the file's path.
    std::string write(const std::string& name, ByteView bytes) const {
        std::filesystem::create_directories((folder_ / name).parent_path());
        std::ofstream(folder_ / name, std::ios::binary)
            .write(reinterpret_cast<const char*>(bytes.data()),
                   static_cast<std::streamsize>(bytes.size()));
        return path(name);
    }

    [[nodiscard]] Bytes read(const std::string& name) const {
        Bytes bytes(std::filesystem::file_size(folder_ / name));
        std::ifstream(folder_ / name, std::ios::binary)
            .read(reinterpret_cast<char*>(bytes.data()),
                  static_cast<std::streamsize>(bytes.size()));
        return bytes;
    }

    [[nodiscard]] std::string text(const std::string& name) const {
        const Bytes bytes = read(name);
        return {bytes.begin(), bytes.end()};
    }

    /// The names in a folder of it, hidden ones too, sorted.
    [[nodiscard]] std::vector<std::string> names(const std::string& folder = "") const {
        std::vector<std::string> found;
        for (const auto& entry : std::filesystem::directory_iterator(folder_ / folder)) {
            found.push_back(entry.path().filename().string());
        }
        std::sort(found.begin(), found.end());
        return found;
    }

private:
    std::filesystem::path folder_;
};

}  // namespace tapsmith::test
