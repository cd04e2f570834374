#pragma once

#include <string>
#include <string_view>

#include "core/error.hpp"

namespace tapsmith::io {

/// An Error whose message starts with the name of the file that it is about.
class FileError : public Error {
public:
    FileError(std::string_view name, std::string_view problem)
        : Error(std::string(name).append(": ").append(problem)) {}
};

/// The reader of our output has gone, as `head` does once it has enough.
class ClosedPipe : public FileError {
public:
    using FileError::FileError;
};

/// Runs `job`, and puts `name` before the message of an Error that names no file yet.
template <typename Job>
auto about_file(std::string_view name, const Job& job) {
    try {
        return job();
    } catch (const FileError&) {
        throw;
    } catch (const UsageError& error) {
        throw UsageError(FileError(name, error.what()).what());
    } catch (const Error& error) {
        throw FileError(name, error.what());
    }
}

}  // namespace tapsmith::io
