#pragma once

#include "cli/common_options.hpp"
#include "cli/progress.hpp"
#include "io/input.hpp"
#include "pipeline/digitize.hpp"
#include "report/listing.hpp"

// From any file that holds a tape to its pulses and contents.
namespace tapsmith::cli {

struct LoadChoices {
    pipeline::DigitizeOptions digitize;  ///< Its clock comes from `clock`.
    ClockChoice clock;                   ///< For an image, it overrules the header.
};

/// --machine, --ntsc and --threads, in the current group.
void add_load_options(Options& options, LoadChoices& choices);
/// The overrides for what digitizing finds by itself, in a group of their own.
void add_signal_options(Options& options, pipeline::DigitizeOptions& digitize);

/// Reads audio, TAP, DMP or CSW, and finds the files on it. Failures are FileErrors.
report::NamedReading load_tape(io::Input input, const LoadChoices& choices,
                               const Progress& progress);

/// The same for a command that takes one tape: with a progress bar, and its warnings printed.
report::NamedReading load_tape(const std::string& path, const LoadChoices& choices,
                               Console& console);

/// The same without looking for files in an image.
Tape load_pulses(const std::string& path, const LoadChoices& choices, Console& console);

/// Digitizes sound from anywhere by those choices.
Reading read_sound(AudioSource& audio, const LoadChoices& choices, const Progress& progress = {});

}  // namespace tapsmith::cli
