#pragma once

#include <vector>

#include "live/device.hpp"

namespace tapsmith::live {

/// PortAudio runs while one of these exists. Make and destroy them all on one thread.
class SoundSystem {
public:
    SoundSystem();
    SoundSystem(const SoundSystem&) = delete;
    SoundSystem& operator=(const SoundSystem&) = delete;
    ~SoundSystem();

    [[nodiscard]] std::vector<Device> devices() const;
};

/// The cause of one of PortAudio's error codes, as a lower-case phrase. Ask right after the call.
std::string describe_failure(int code);

}  // namespace tapsmith::live
