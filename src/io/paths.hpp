#pragma once

#include <string>
#include <string_view>

namespace tapsmith::io {

/// In place of a path, it stands for standard input or output.
inline constexpr std::string_view standard_stream = "-";

/// In small letters and without the dot; empty if there is none.
std::string extension_of(const std::string& path);

/// The file's name without its folder and extension.
std::string stem_of(const std::string& path);

std::string folder_of(const std::string& path);

std::string path_in(const std::string& folder, const std::string& name);

/// With ASCII capitals made small, for names that Windows and macOS take to be equal.
std::string folded(std::string_view name);

/// Whether both lead to one file, by links too, or would once it is written.
bool is_same_file(const std::string& one, const std::string& other);

/// Makes the folder and its parents, unless they exist.
void make_folder(const std::string& path);

}  // namespace tapsmith::io
