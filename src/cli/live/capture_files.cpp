#include "cli/live/capture_files.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/live/sound_card.hpp"
#include "cli/writing.hpp"
#include "core/timeline.hpp"
#include "io/file_error.hpp"
#include "io/paths.hpp"

namespace tapsmith::cli {
namespace {

/// Writes a little beside `path` and removes it again, which no check of permissions can replace.
void try_writing(const std::string& path, bool force) {
    constexpr std::size_t trial_bytes = 4096;
    if (is_stream(path)) {
        throw UsageError(path + ": a capture cannot go to a pipe or a device. Name a file");
    }
    io::OutputFile(path, {force}).file().write(Bytes(trial_bytes));
}

/// The spool of an earlier capture may be all that is left of a tape, so it is never replaced.
std::string free_spool_path(const std::string& tap) {
    for (int number = 1;; ++number) {
        const std::string suffix = number > 1 ? fmt::format("-{}", number) : "";
        std::string path =
            io::path_in(io::folder_of(tap), io::stem_of(tap) + ".capture" + suffix + ".wav");
        std::error_code ignored;
        if (!exists(std::filesystem::symlink_status(path, ignored))) return path;
    }
}

io::File create_in_place(const std::string& path, bool force) {
    if (force) return io::File::open_to_write(path);
    if (std::optional<io::File> file = io::File::create_new(path, path)) return std::move(*file);
    throw io::FileError(path, "this name has just been taken. Choose another");
}

}  // namespace

CapturePaths plan_capture(const std::string& tap, const std::string& audio, bool force,
                          Console& console) {
    if (!audio.empty() && output_type_of(audio) != OutputType::audio)
        throw UsageError(audio + ": --audio keeps sound. End the name in .flac, .wav or .aiff");
    try_writing(tap, force);
    prepare_tap_output(tap, {force}, console);
    CapturePaths paths{tap, audio.empty() ? free_spool_path(tap) : audio, audio.empty(), force};
    if (io::resolved(paths.sound) == io::resolved(tap))
        throw UsageError("-o and --audio lead to one file. Give each its own");
    try_writing(paths.sound, force);
    return paths;
}

std::optional<std::string> check_room(const CapturePaths& paths, AudioFormat format,
                                      double seconds) {
    std::error_code failure;
    const auto space = std::filesystem::space(io::folder_of(io::resolved(paths.sound)), failure);
    // FLAC saves little on a hissing tape.
    const double room_seconds = static_cast<double>(space.available) /
                                (sizeof(std::int16_t) * format.channels) / format.rate;
    if (failure || room_seconds >= seconds) return std::nullopt;
    return fmt::format(
        "{}: the disk has room for only about {} of sound. Use --audio to put it on another disk",
        paths.sound, format_time(room_seconds));
}

CaptureFiles::CaptureFiles(const CapturePaths& paths, AudioFormat format, Clock clock,
                           std::optional<int> tap_version)
    : format_(format),
      sound_file_(create_in_place(paths.sound, paths.force && !paths.sound_is_spool)) {
    sound_.emplace(sound_file_, io::audio_type_of(paths.sound).value(), format);
    sound_->update_header();
    tap_.emplace(create_in_place(paths.tap, paths.force), clock, tap_version);
}

void CaptureFiles::add_sound(std::span<const float> interleaved) {
    try {
        if (sound_) sound_->write(interleaved);
        if (sound_) sound_->update_header();
    } catch (const std::exception& error) {
        note(failures_.sound, error);
        sound_.reset();
    }
    samples_ += interleaved.size();
}

void CaptureFiles::add_pulses(const Pulses& pulses) {
    try {
        if (tap_) tap_->add(pulses);
    } catch (const std::exception& error) {
        note(failures_.tap, error);
        tap_.reset();
    }
}

void CaptureFiles::close() {
    tap_.reset();
    try {
        if (sound_) sound_->finish();
        if (sound_) sound_file_.close();
    } catch (const std::exception& error) {
        note(failures_.sound, error);
    }
    sound_.reset();
}

CaptureFiles::Failures CaptureFiles::failures() const {
    const std::lock_guard lock(failures_mutex_);
    return failures_;
}

void CaptureFiles::note(std::string& failure, const std::exception& error) {
    const double seconds = static_cast<double>(samples_) / format_.channels / format_.rate;
    const std::lock_guard lock(failures_mutex_);
    failure = fmt::format("{}. It ends at {}", explain(error), format_time(seconds));
}

}  // namespace tapsmith::cli
