#include "io/platform/terminal.hpp"

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <sys/ioctl.h>
#include <unistd.h>
#endif

#include <cstdlib>
#include <string_view>

namespace tapsmith::io {
namespace {

struct TerminalSize {
    std::size_t columns = 80;
    std::size_t rows = 24;
};

TerminalSize terminal_size() {
#ifdef _WIN32
    CONSOLE_SCREEN_BUFFER_INFO info{};
    if (!GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &info)) return {};
    return {static_cast<std::size_t>(info.srWindow.Right - info.srWindow.Left + 1),
            static_cast<std::size_t>(info.srWindow.Bottom - info.srWindow.Top + 1)};
#else
    winsize size{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0)
        return {};
    return {size.ws_col, size.ws_row};
#endif
}

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace

bool takes_escape_codes(const File& stream) {
    const bool able = stream.is_terminal() && environment("TERM") != "dumb";
#ifdef _WIN32
    if (!able) return false;
    SetConsoleOutputCP(CP_UTF8);
    const auto console = reinterpret_cast<HANDLE>(_get_osfhandle(stream.descriptor()));
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
#else
    return able;
#endif
}

bool takes_colour(const File& stream) {
    return takes_escape_codes(stream) && environment("NO_COLOR").empty();
}

std::size_t terminal_columns() {
    return terminal_size().columns;
}

std::size_t terminal_rows() {
    return terminal_size().rows;
}

}  // namespace tapsmith::io
