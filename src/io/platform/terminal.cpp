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

constexpr std::size_t usual_columns = 80;

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace

bool takes_escape_codes(const File& stream) {
    if (!stream.is_terminal() || environment("TERM") == "dumb") return false;
#ifdef _WIN32
    SetConsoleOutputCP(CP_UTF8);
    const auto console = reinterpret_cast<HANDLE>(_get_osfhandle(stream.descriptor()));
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
#else
    return true;
#endif
}

bool takes_colour(const File& stream) {
    return takes_escape_codes(stream) && environment("NO_COLOR").empty();
}

std::size_t terminal_columns() {
#ifdef _WIN32
    CONSOLE_SCREEN_BUFFER_INFO info{};
    if (!GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &info)) return usual_columns;
    return info.srWindow.Right - info.srWindow.Left + 1;
#else
    winsize size{};
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : usual_columns;
#endif
}

}  // namespace tapsmith::io
