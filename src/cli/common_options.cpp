#include "cli/common_options.hpp"

#include "core/text.hpp"

namespace tapsmith::cli {

Clock ClockChoice::applied_to(Clock clock) const {
    return {machine.value_or(clock.machine), ntsc ? Video::ntsc : clock.video};
}

void add_clock_options(Options& options, ClockChoice& choice) {
    std::vector<std::pair<std::string, Machine>> machines;
    for (const Machine machine : {Machine::c64, Machine::vic20, Machine::c16, Machine::pet}) {
        machines.emplace_back(name_of(machine), machine);
    }
    machines.emplace_back("plus4", Machine::c16);
    Option& option = options.choice("machine", "NAME", choice.machine, machines,
                                    "The computer that the tape is for: ");
    option.help += joined(option.choices);
    options.flag("ntsc", choice.ntsc, "Count in the NTSC model's clock instead of PAL's");
}

Option& add_output_option(Options& options, std::string& path, std::string help) {
    Option& option = options.text("output", "FILE", path, std::move(help));
    option.letter = 'o';
    option.required = true;
    return option;
}

void add_folder_option(Options& options, std::string& folder, std::string help) {
    options.text("dir", "DIR", folder, std::move(help)).letter = 'd';
}

void add_force_option(Options& options, bool& force) {
    options.flag("force", force, "Replace files that exist, though never an input").letter = 'f';
}

void add_tap_version_option(Options& options, std::optional<int>& version) {
    options.choice<int>(
        "tap-version", "N", version, {{"0", 0}, {"1", 1}, {"2", 2}},
        "0 for very old emulators, 1, or 2 for half-waves (default: 1, and 2 for the C16)");
}

}  // namespace tapsmith::cli
