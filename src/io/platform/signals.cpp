#include "io/platform/signals.hpp"

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include <array>
#include <atomic>
#include <csignal>
#include <thread>
#include <utility>

namespace tapsmith::io {
namespace {

/// A signal handler can reach only what is global and free of locks.
struct SignalState {
    /// A thread writes one or two files at a time. More than this wait for a slot.
    std::array<std::atomic<const char*>, 256> unfinished{};
    std::atomic<bool> ending = false;
    std::atomic<bool> stop_awaited = false;
    std::atomic<bool> stop_made = false;
};

constinit SignalState signal_state;

void on_ending_signal(int number) {
    // A closing terminal can send SIGHUP twice, so only Ctrl-C insists.
    if (signal_state.stop_awaited && (!signal_state.stop_made.exchange(true) || number != SIGINT)) {
        std::signal(number, on_ending_signal);  // Windows forgets a handler once it has run.
        return;
    }
    signal_state.ending = true;
    for (const auto& slot : signal_state.unfinished) {
        if (const char* path = slot.load()) ::unlink(path);
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
}

/// A signal that is ignored, as under nohup, stays so.
void catch_unless_ignored(int number) {
    if (std::signal(number, on_ending_signal) == SIG_IGN) std::signal(number, SIG_IGN);
}

/// Once the handler runs on another thread, this one must neither make a file nor free a path.
void wait_if_ending() {
    while (signal_state.ending) std::this_thread::yield();
}

}  // namespace

void handle_signals() {
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
#ifndef _WIN32
    catch_unless_ignored(SIGHUP);
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
#endif
}

UnfinishedPath::UnfinishedPath(std::string path) : path_(std::move(path)) {
    for (;; slot_ = (slot_ + 1) % signal_state.unfinished.size()) {
        const char* vacant = nullptr;
        if (signal_state.unfinished[slot_].compare_exchange_strong(vacant, path_.c_str())) break;
    }
    wait_if_ending();
}

UnfinishedPath::~UnfinishedPath() {
    ::unlink(path_.c_str());
    signal_state.unfinished[slot_] = nullptr;
    wait_if_ending();
}

StopRequest::StopRequest() {
    signal_state.stop_made = false;
    signal_state.stop_awaited = true;
    // A shell starts a script's background jobs with SIGINT ignored, yet scripts stop them by it.
    interrupt_was_ignored_ = std::signal(SIGINT, on_ending_signal) == SIG_IGN;
}

StopRequest::~StopRequest() {
    if (interrupt_was_ignored_) std::signal(SIGINT, SIG_IGN);
    signal_state.stop_awaited = false;
}

bool StopRequest::made() const {
    return signal_state.stop_made;
}

}  // namespace tapsmith::io
