#include "io/paths.hpp"

#include <filesystem>

#include "io/file_error.hpp"

namespace tapsmith::io {

std::string extension_of(const std::string& path) {
    const std::string extension = std::filesystem::path(path).extension().string();
    return extension.empty() ? extension : folded(extension.substr(1));
}

std::string stem_of(const std::string& path) {
    return std::filesystem::path(path).stem().string();
}

std::string folder_of(const std::string& path) {
    return std::filesystem::path(path).parent_path().string();
}

std::string path_in(const std::string& folder, const std::string& name) {
    return (std::filesystem::path(folder) / name).string();
}

std::string folded(std::string_view name) {
    std::string small(name);
    for (char& letter : small) {
        if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
    }
    return small;
}

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code failure;
    if (std::filesystem::equivalent(one, other, failure)) return true;
    const auto resolved = [&](const std::string& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path, failure), failure);
    };
    const std::filesystem::path place = resolved(one);
    return !place.empty() && place == resolved(other);
}

void make_folder(const std::string& path) {
    std::error_code failure;
    if (!path.empty()) std::filesystem::create_directories(path, failure);
    if (!failure) return;
    throw FileError(
        path, "cannot make this folder: " + folded(failure.message()) + ". Choose another one");
}

}  // namespace tapsmith::io
