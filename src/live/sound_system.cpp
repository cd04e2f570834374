#include "live/sound_system.hpp"

#include <portaudio.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"

namespace tapsmith::live {

SoundSystem::SoundSystem() {
    const PaError code = Pa_Initialize();
    if (code == paNoError) return;
    throw Error("the sound system does not start (" + describe_failure(code) + "), so " +
                no_device_message());
}

SoundSystem::~SoundSystem() {
    Pa_Terminate();
}

std::vector<Device> SoundSystem::devices() const {
    std::vector<Device> found;
    for (PaDeviceIndex number = 0; number < Pa_GetDeviceCount(); ++number) {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(number);
        found.push_back({number,
                         info.name,
                         Pa_GetHostApiInfo(info.hostApi)->name,
                         static_cast<int>(std::lround(info.defaultSampleRate)),
                         {info.maxInputChannels, number == Pa_GetDefaultInputDevice()},
                         {info.maxOutputChannels, number == Pa_GetDefaultOutputDevice()}});
    }
    return found;
}

std::string describe_failure(int code) {
    if (code == paDeviceUnavailable) return "it is unplugged, or another program holds it";
    const char* host_text =
        code == paUnanticipatedHostError ? Pa_GetLastHostErrorInfo()->errorText : nullptr;
    return lower_case(host_text != nullptr && *host_text != 0 ? host_text : Pa_GetErrorText(code));
}

}  // namespace tapsmith::live
