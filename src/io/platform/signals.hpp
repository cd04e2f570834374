#pragma once

#include <cstddef>
#include <string>

namespace tapsmith::io {

/// From now on Ctrl-C and its kin remove unfinished files before they end the program, and a closed
/// pipe or a limit on file size is an error of the write that meets it.
void handle_signals();

/// A path that is removed when this goes out of scope or a signal ends the program.
class UnfinishedPath {
public:
    explicit UnfinishedPath(std::string path);
    UnfinishedPath(const UnfinishedPath&) = delete;
    UnfinishedPath& operator=(const UnfinishedPath&) = delete;
    ~UnfinishedPath();

    [[nodiscard]] const std::string& path() const { return path_; }

private:
    std::string path_;
    std::size_t slot_ = 0;
};

/// While one exists, the first Ctrl-C (or SIGTERM or SIGHUP) only asks the program to stop, so that
/// it can finish its work. A second Ctrl-C ends it as usual.
class StopRequest {
public:
    StopRequest();
    StopRequest(const StopRequest&) = delete;
    StopRequest& operator=(const StopRequest&) = delete;
    ~StopRequest();

    [[nodiscard]] bool made() const;

private:
    bool interrupt_was_ignored_;
};

}  // namespace tapsmith::io
