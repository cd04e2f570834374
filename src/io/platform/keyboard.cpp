#include "io/platform/keyboard.hpp"

#ifdef _WIN32
#include <conio.h>
#else
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>
#endif

#include <algorithm>
#include <array>
#include <csignal>
#include <thread>

#include "core/text.hpp"
#include "io/platform/file.hpp"

namespace tapsmith::io {
namespace {

/// The last letters of the escape sequences of the keys from Key::left on.
constexpr std::string_view arrow_letters = "DCABH";

#ifdef _WIN32

// _getch needs no change of mode.
bool take_terminal() {
    return File::standard_input().is_terminal();
}

void give_terminal_back() {}

std::string typed_within(std::chrono::milliseconds longest) {
    constexpr std::string_view arrow_scan_codes = "KMHPG";
    if (!_kbhit()) std::this_thread::sleep_for(longest);
    std::string typed;
    while (_kbhit()) {
        const int code = _getch();
        if (code != 0 && code != 0xE0) {
            typed += static_cast<char>(code);
        } else if (const auto at = arrow_scan_codes.find(_getch()); at != std::string_view::npos) {
            typed.append("\x1B[") += arrow_letters[at];
        }
    }
    return typed;
}

#else

constexpr std::array ending_signals{SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGABRT,
                                    SIGSEGV, SIGBUS,  SIGFPE, SIGILL};

/// A signal handler can reach only what is global.
struct SavedTerminal {
    termios mode;
    std::array<struct sigaction, ending_signals.size()> actions;
};

SavedTerminal saved_terminal;

/// Hands the signal on to whatever would have had it.
void restore_terminal_on(int number) {
    const int error_before = errno;
    tcsetattr(STDIN_FILENO, TCSANOW, &saved_terminal.mode);
    for (std::size_t i = 0; i < ending_signals.size(); ++i) {
        if (ending_signals[i] == number) sigaction(number, &saved_terminal.actions[i], nullptr);
    }
    std::raise(number);
    errno = error_before;
}

bool take_terminal() {
    // A background job that changes the terminal is stopped.
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground > 0 && foreground != getpgrp()) return false;
    if (tcgetattr(STDIN_FILENO, &saved_terminal.mode) != 0) return false;

    struct sigaction restoring {};
    restoring.sa_handler = restore_terminal_on;
    restoring.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < ending_signals.size(); ++i) {
        sigaction(ending_signals[i], nullptr, &saved_terminal.actions[i]);
        if (saved_terminal.actions[i].sa_handler != SIG_IGN)
            sigaction(ending_signals[i], &restoring, nullptr);
    }
    termios mode = saved_terminal.mode;
    mode.c_lflag &= ~(ICANON | ECHO);
    mode.c_cc[VMIN] = 0;
    mode.c_cc[VTIME] = 0;
    mode.c_cc[VSUSP] = _POSIX_VDISABLE;
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
    return true;
}

void give_terminal_back() {
    tcsetattr(STDIN_FILENO, TCSANOW, &saved_terminal.mode);
    for (std::size_t i = 0; i < ending_signals.size(); ++i)
        sigaction(ending_signals[i], &saved_terminal.actions[i], nullptr);
}

// Not by poll, which on macOS does not work on terminals.
std::string typed_within(std::chrono::milliseconds longest) {
    fd_set keys{};
    FD_SET(STDIN_FILENO, &keys);
    timeval timeout{longest.count() / 1000,
                    static_cast<suseconds_t>(longest.count() % 1000 * 1000)};
    if (select(STDIN_FILENO + 1, &keys, nullptr, nullptr, &timeout) <= 0) return "";
    std::array<char, 256> typed{};
    const ssize_t got = read(STDIN_FILENO, typed.data(), typed.size());
    if (got > 0) return {typed.data(), static_cast<std::size_t>(got)};
    // A terminal that has been closed is always ready.
    std::this_thread::sleep_for(longest);
    return "";
}

#endif

}  // namespace

std::vector<Key> keys_in(std::string_view typed) {
    std::vector<Key> keys;
    while (!typed.empty()) {
        std::size_t size = 1;
        if (typed.starts_with("\x1B[") || typed.starts_with("\x1BO")) {
            size = std::min(typed.find_first_not_of("0123456789;", 2), typed.size() - 1) + 1;
            // tmux and the Linux console spell Home by a number.
            const char last = typed.substr(2, size - 2) == "1~" ? 'H' : typed[size - 1];
            if (const std::size_t at = arrow_letters.find(last); at != std::string_view::npos)
                keys.push_back(static_cast<Key>(static_cast<std::size_t>(Key::left) + at));
        } else if (typed[0] >= ' ' && typed[0] <= '~') {
            keys.push_back(key_of(lower_case(typed.substr(0, 1))[0]));
        }
        typed.remove_prefix(size);
    }
    return keys;
}

Keyboard::Keyboard() : taken_(take_terminal()) {}

Keyboard::~Keyboard() {
    if (taken_) give_terminal_back();
}

std::vector<Key> Keyboard::wait(std::chrono::milliseconds longest) const {
    if (taken_) return keys_in(typed_within(longest));
    std::this_thread::sleep_for(longest);
    return {};
}

}  // namespace tapsmith::io
