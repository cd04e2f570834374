#pragma once

#include <functional>

// Guards against the manners of the libraries under PortAudio.
namespace tapsmith::io {

/// ALSA, JACK and PortAudio print notes on devices that nobody asked for. From now on whatever
/// goes to C's `stderr` is dropped. The stream itself stays open, for File::standard_error.
void mute_library_chatter();

/// PortAudio aborts on a broken ALSA configuration. If `job` does, the program says so and fails.
void run_explaining_abort(const std::function<void()>& job);

}  // namespace tapsmith::io
