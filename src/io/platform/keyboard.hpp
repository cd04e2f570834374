#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tapsmith::io {

/// A printable ASCII character stands for itself, in small letters.
enum class Key : std::uint8_t { left = 0x80, right, up, down, home };

constexpr Key key_of(char letter) {
    return static_cast<Key>(letter);
}

/// The keys in what a terminal has sent. Other keys and escape sequences are left out.
std::vector<Key> keys_in(std::string_view typed);

/// While one exists, the terminal on standard input gives each key at once, echoes none, and
/// ignores Ctrl-Z, which would stop the sound. It is put back also when a signal ends the program.
/// Without a terminal, or in the background, it does nothing. Only one may exist at a time.
class Keyboard {
public:
    Keyboard();
    Keyboard(const Keyboard&) = delete;
    Keyboard& operator=(const Keyboard&) = delete;
    ~Keyboard();

    [[nodiscard]] bool is_there() const { return taken_; }
    /// Returns as soon as there are keys, and with none after `longest`.
    std::vector<Key> wait(std::chrono::milliseconds longest) const;

private:
    bool taken_ = false;
};

}  // namespace tapsmith::io
