#include "live/stream.hpp"

#include <fmt/core.h>
#include <portaudio.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "core/error.hpp"

namespace tapsmith::live {
namespace {

// A sound server may take two seconds to wake a device. One that is silent this long has gone.
constexpr std::chrono::seconds longest_stall{6};
// More time than this between two looks means that we were held up, and the callback with us.
constexpr std::chrono::milliseconds longest_look_interval{250};
constexpr std::chrono::milliseconds closing_look_interval{10};

/// PortAudio takes the parameters of both directions in each call, one of them null.
struct Parameters {
    PaStreamParameters values;
    Direction direction;

    [[nodiscard]] const PaStreamParameters* of(Direction wanted) const {
        return direction == wanted ? &values : nullptr;
    }
};

/// Where it has none of them, the first, so that opening fails with the reason.
int supported_rate(const Parameters& parameters, const std::vector<int>& rates) {
    for (const int rate : rates) {
        const PaError code = Pa_IsFormatSupported(parameters.of(Direction::input),
                                                  parameters.of(Direction::output), rate);
        if (code == paFormatIsSupported) return rate;
        if (code == paDeviceUnavailable) break;
    }
    return rates.front();
}

}  // namespace

/// All that PortAudio's thread touches.
struct Stream::Shared {
    Callback callback;
    std::size_t channels = 0;
    std::atomic<std::uint64_t> calls = 0;
    std::atomic<bool> closing = false;
    std::atomic<bool> finished = false;

    static int on_sound(const void* input, void* output, unsigned long frames,
                        const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags,
                        void* self) {
        Shared& shared = *static_cast<Shared*>(self);
        const std::size_t samples = frames * shared.channels;
        const Transfer transfer{
            {static_cast<const std::int16_t*>(input), input != nullptr ? samples : 0},
            {static_cast<float*>(output), output != nullptr ? samples : 0},
            (flags & (paInputOverflow | paInputUnderflow | paOutputUnderflow)) != 0};
        std::fill(transfer.output.begin(), transfer.output.end(), 0.0F);
        if (shared.closing) return paAbort;
        ++shared.calls;
        shared.callback(transfer);
        return paContinue;
    }

    static void on_finished(void* self) { static_cast<Shared*>(self)->finished = true; }
};

Stream::Stream(const StreamRequest& request, Direction direction)
    : name_(request.device.name), shared_(std::make_unique<Shared>()) {
    const bool input = direction == Direction::input;
    format_.channels = std::min(request.channels, request.device.port(direction).channels);
    shared_->channels = format_.channels;
    const Parameters parameters{{request.device.number, format_.channels,
                                 input ? paInt16 : paFloat32, request.buffer_seconds, nullptr},
                                direction};
    check(Pa_OpenStream(&handle_, parameters.of(Direction::input), parameters.of(Direction::output),
                        supported_rate(parameters, rates_to_try(request.device, request.rate)),
                        paFramesPerBufferUnspecified, paDitherOff, Shared::on_sound,
                        shared_.get()));
    // PortAudio accepts a rate that is only close, and pulses are timed by the true one.
    const PaStreamInfo& info = *Pa_GetStreamInfo(handle_);
    format_.rate = static_cast<int>(std::lround(info.sampleRate));
    latency_frames_ = std::llround((input ? info.inputLatency : info.outputLatency) * format_.rate);
}

Stream::~Stream() {
    // Pa_StopStream would wait for ever on a device that hangs, so the callback ends the stream.
    shared_->closing = true;
    while (is_running()) std::this_thread::sleep_for(closing_look_interval);
    if (started_ && !shared_->finished) {
        // It is left open until the program ends. One more start keeps Pa_Terminate from it.
        Pa_Initialize();
        [[maybe_unused]] const Shared* const still_in_use = shared_.release();
        return;
    }
    if (started_) Pa_StopStream(handle_);
    Pa_CloseStream(handle_);
}

void Stream::start(Callback callback) {
    shared_->callback = std::move(callback);
    check(Pa_SetStreamFinishedCallback(handle_, Shared::on_finished));
    check(Pa_StartStream(handle_));
    started_ = true;
    last_look_ = std::chrono::steady_clock::now();
}

bool Stream::is_running() {
    if (!started_ || shared_->finished) return false;
    const auto now = std::chrono::steady_clock::now();
    waited_ += std::min<decltype(waited_)>(now - last_look_, longest_look_interval);
    last_look_ = now;
    const std::uint64_t calls = shared_->calls;
    if (calls != calls_seen_) waited_ = {};
    calls_seen_ = calls;
    return waited_ < longest_stall;
}

void Stream::check(int code) const {
    if (code == paNoError) return;
    throw Error(fmt::format(
        "cannot open the sound device '{}': {}. Try again, or another from 'tapsmith devices'",
        name_, describe_failure(code)));
}

}  // namespace tapsmith::live
