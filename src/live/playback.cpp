#include "live/playback.hpp"

#include <cmath>
#include <thread>

namespace tapsmith::live {
namespace {

// Well over the largest buffer that a device is asked for.
constexpr double rendered_ahead_seconds = 8;
constexpr std::chrono::milliseconds feeding_interval{20};
// PortAudio drops what an ALSA device still holds when a stream stops, and sound servers hold more
// than they state. So silence follows the tape for the latency and this much more.
constexpr double run_out_seconds = 0.5;

dsp::RenderOptions at_rate(dsp::RenderOptions render, int rate) {
    render.rate = rate;
    return render;
}

}  // namespace

Playback::Playback(const StreamRequest& request, const Tape& tape, dsp::RenderOptions render)
    : stream_(request, Direction::output),
      buffer_(std::make_shared<PlaybackBuffer>(stream_.format(), rendered_ahead_seconds,
                                               stream_.latency_frames())),
      renderer_(tape, at_rate(render, stream_.format().rate)) {}

Playback::~Playback() {
    closing_ = true;
    if (feeder_.valid()) feeder_.wait();
}

void Playback::start() {
    feed();
    stream_.start([buffer = buffer_](const Transfer& transfer) {
        buffer->fill(transfer.output, transfer.after_gap);
    });
    feeder_ = std::async(std::launch::async, [this] {
        for (; !closing_; std::this_thread::sleep_for(feeding_interval)) feed();
    });
}

void Playback::feed() {
    const std::lock_guard lock(feeding_);
    rendered_.resize(buffer_->room());
    if (rendered_.empty()) return;
    const std::uint64_t frame = renderer_.position();
    const std::size_t got = renderer_.read(rendered_);
    buffer_->put(frame, std::span(rendered_).first(got),
                 renderer_.position() >= renderer_.frames());
}

void Playback::seek(double seconds) {
    const std::lock_guard lock(feeding_);
    run_frame_ = std::min<std::uint64_t>(std::llround(std::max(seconds, 0.0) * format().rate),
                                         *renderer_.frames());
    heard_of_run_ = 0;
    renderer_.seek(run_frame_);
    buffer_->restart();
}

PlayState Playback::state() {
    // The feeder ends early only by an exception.
    if (feeder_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) feeder_.get();
    const double run_out_frames = stream_.latency_frames() + run_out_seconds * format().rate;
    if (buffer_->all_given() && buffer_->silence_given() >= run_out_frames) return PlayState::ended;
    if (!stream_.is_running()) return PlayState::lost_device;
    return buffer_->paused() ? PlayState::paused : PlayState::playing;
}

double Playback::seconds() {
    const std::uint64_t latency = stream_.latency_frames();
    const std::uint64_t unheard = latency - std::min(latency, buffer_->silence_given());
    const std::uint64_t given = buffer_->given();
    heard_of_run_ = std::max(heard_of_run_, given - std::min(given, unheard));
    return static_cast<double>(run_frame_ + heard_of_run_) / format().rate;
}

}  // namespace tapsmith::live
