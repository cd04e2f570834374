#include "cli/batch.hpp"
#include "cli/writing.hpp"
#include "core/error.hpp"
#include "io/paths.hpp"

namespace tapsmith::cli {
namespace {

class DigitizeCommand final : public Command {
public:
    Definition define() override {
        Definition definition{
            .name = "digitize",
            .summary = "Turn recordings of tapes into TAP images",
            .operands = {"AUDIO", /*many=*/true},
            .description =
                "Turns each recording (WAV, FLAC, AIFF, Ogg, MP3, or - for a pipe) into a TAP "
                "image, and lists the files on it. It needs no options for the best result. "
                "It also converts DMP and CSW images to TAP.",
            .examples = {{"digitize side-a.wav", "Write side-a.tap beside the recording."},
                         {"digitize shoebox/*.flac -d taps", "Digitize many, on all cores."}}};
        Options& options = definition.options;
        add_output_option(options, output_, "The TAP to write (default: beside the recording)")
            .required = false;
        add_folder_option(options, folder_, "Write the TAPs into this folder");
        add_force_option(options, force_);
        add_tap_version_option(options, tap_version_);
        add_load_options(options, load_);
        add_signal_options(options, load_.digitize);
        return definition;
    }

    Status run(const Paths& inputs, Console& console) override {
        const Paths outputs = choose_outputs(inputs);
        const io::Overwrite overwrite{force_, inputs};
        Batch batch{.label = "Digitizing"};
        batch.check = [&](std::size_t index, io::Container container) {
            if (container == io::Container::tap && output_.empty() && folder_.empty()) {
                throw Error("it is a TAP already. Use list to see its files, or -o to convert it");
            }
            io::make_folder(folder_);
            prepare_tap_output(outputs[index], overwrite, console);
        };
        batch.job = [&](std::size_t index, const report::NamedReading& tape) {
            const std::string written =
                write_tap(outputs[index], tape.reading.tape, tap_version_, overwrite);
            return report::listing_text(tape, console.style()) + written;
        };
        return close_batch(run_batch(inputs, load_, batch, console), console);
    }

private:
    [[nodiscard]] Paths choose_outputs(const Paths& inputs) const {
        if (output_.empty()) {
            if (folder_.empty() && inputs == Paths{std::string(io::standard_stream)}) {
                throw UsageError("a pipe has no name to give the TAP. Name it with -o");
            }
            return outputs_for(inputs, folder_, ".tap");
        }
        if (!folder_.empty()) throw UsageError("give -o or -d, not both");
        if (inputs.size() > 1) {
            throw UsageError(
                "-o names one TAP. Use -d for several tapes, or restore for takes of one");
        }
        return {output_};
    }

    std::string output_;
    std::string folder_;
    bool force_ = false;
    std::optional<int> tap_version_;
    LoadChoices load_;
};

}  // namespace

std::unique_ptr<Command> digitize_command() {
    return std::make_unique<DigitizeCommand>();
}

}  // namespace tapsmith::cli
