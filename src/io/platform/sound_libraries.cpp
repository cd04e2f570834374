#include "io/platform/sound_libraries.hpp"

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace tapsmith::io {
namespace {

void explain_abort(int /*number*/) {
    constexpr std::string_view message =
        "error: the sound system crashed as it started, so no sound card can be used. Check "
        "ALSA's configuration: ~/.asoundrc, /etc/asound.conf and ALSA_CONFIG_PATH\n";
    [[maybe_unused]] const auto written = ::write(2, message.data(), message.size());
    std::_Exit(EXIT_FAILURE);
}

}  // namespace

void mute_library_chatter() {
#ifdef __GLIBC__
    // Only here may it be assigned to. Windows and macOS have no such chatter.
    if (FILE* const nowhere = std::fopen("/dev/null", "we")) stderr = nowhere;
#endif
}

void run_explaining_abort(const std::function<void()>& job) {
    struct Explaining {
        void (*before)(int) = std::signal(SIGABRT, explain_abort);
        ~Explaining() { std::signal(SIGABRT, before); }
    } const explaining;
    job();
}

}  // namespace tapsmith::io
