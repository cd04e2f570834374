#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tapsmith::live {

enum class Direction : std::uint8_t { input, output };

/// A device's input or its output.
struct Port {
    int channels = 0;
    bool is_default = false;
};

struct Device {
    int number = 0;
    std::string name;    ///< Untrusted: a USB device names itself.
    std::string system;  ///< Such as "ALSA" or "Core Audio".
    int usual_rate = 0;
    Port input;
    Port output;

    [[nodiscard]] Port port(Direction direction) const {
        return direction == Direction::input ? input : output;
    }
};

/// What to do when there is no device to record from, play to, or either.
std::string no_device_message(std::optional<Direction> direction = {});

/// `wanted` is a number, a name or part of one, or empty for the default. Throws Error.
Device choose_device(std::span<const Device> devices, Direction direction,
                     const std::string& wanted);

/// The rates to ask a device for, best first. Without a wish that is its own, if fit for tapes.
std::vector<int> rates_to_try(const Device& device, std::optional<int> wanted);

}  // namespace tapsmith::live
