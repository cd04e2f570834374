#include <cmath>

#include <string>
#include <vector>

#include "core/error.hpp"
#include "io/audio_writer.hpp"
#include "io/tape_file.hpp"
#include "tools/wear/run_tool.hpp"
#include "tools/wear/sample_tape.hpp"
#include "tools/wear/wear.hpp"

namespace {

constexpr double side_seconds = 45 * 60;

void run(const std::vector<std::string>& arguments) {
    using namespace tapsmith;
    if (arguments.size() < 2) {
        throw UsageError(
            "usage: tapsmith-wear TAPE OUT.wav|flac [SETTING=VALUE...]\n"
            "Plays a tape through a model of wear. TAPE is a TAP file, `sample` for a built-in\n"
            "tape with three files, or `side` for 45 minutes of that. Settings and defaults:\n" +
            wear::describe_settings());
    }
    wear::Wear settings;
    for (std::size_t i = 2; i < arguments.size(); ++i)
        settings = wear::with_settings(settings, arguments[i]);

    const bool side = arguments[0] == "side";
    const Tape tape = side || arguments[0] == "sample"
                          ? wear::SampleTape(static_cast<std::uint64_t>(settings.seed)).tape
                          : io::read_image(arguments[0]).tape;
    const wear::Recording recording = wear::play(tape, settings);
    wear::Playback playback(
        recording, side ? std::llround(side_seconds * settings.speed / tape.seconds()) : 1);
    io::write_audio(arguments[1], playback);
}

}  // namespace

int main(int count, char** words) {
    return tapsmith::wear::run_tool(run, count, words);
}
