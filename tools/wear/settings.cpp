#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/error.hpp"
#include "tools/wear/wear.hpp"

namespace tapsmith::wear {
namespace {

struct Setting {
    std::string_view name;
    double Wear::*field;
    double least;
    double most;
    std::string_view meaning;
};

constexpr std::array<Setting, 19> settings_table{{
    {"speed", &Wear::speed, 0.5, 2, "against the speed of recording"},
    {"wow", &Wear::wow, 0, 0.1, "RMS speed error, from 0.4 to 50 Hz"},
    {"treble", &Wear::treble, -5, 30, "loss in dB for each kHz"},
    {"phase", &Wear::phase, -180, 180, "shift in degrees at 3 kHz; it grows with the frequency"},
    {"bass", &Wear::bass, 0, 5000, "cutoff in Hz of two coupling capacitors"},
    {"echo", &Wear::echo, -1, 1, "height of an echo after 0.7 ms"},
    {"dropout", &Wear::dropout, 0, 90, "greatest depth in dB at 3 kHz; they last 5 to 60 ms"},
    {"dropouts", &Wear::dropouts, 0, 50, "how many a second"},
    {"splices", &Wear::splices, 0, 50, "cuts of up to 3 ms, each second"},
    {"drive", &Wear::drive, 0, 100, "gain into a soft limiter; 0 for none"},
    {"clicks", &Wear::clicks, 0, 100, "height against the signal's RMS; three a second"},
    {"snr", &Wear::snr, -40, 200, "signal against hiss, in dB; half of the hiss is below 3 kHz"},
    {"hum", &Wear::hum, -200, 40, "60 Hz and its odd harmonics against the signal, in dB"},
    {"level", &Wear::level, -100, 40, "RMS in dB against full scale"},
    {"invert", &Wear::invert, 0, 1, "1 for the other polarity"},
    {"rate", &Wear::rate, 8000, 192000, "samples a second"},
    {"channels", &Wear::channels, 1, 8, "each with its own hiss, clicks and dropouts"},
    {"skew", &Wear::skew, -400, 400, "microseconds from each channel to the next"},
    {"seed", &Wear::seed, 0, 4e9, "for all that is random"},
}};

void apply(Wear& wear, const std::string& word) {
    const std::size_t equals = word.find('=');
    const auto* const setting =
        std::find_if(settings_table.begin(), settings_table.end(),
                     [&](const Setting& each) { return each.name == word.substr(0, equals); });
    if (equals == std::string::npos || setting == settings_table.end())
        throw UsageError(fmt::format("unknown setting {}", word));
    const char* const text = word.c_str() + equals + 1;
    char* end = nullptr;
    const double value = std::strtod(text, &end);
    if (end == text || *end != 0 || !(value >= setting->least && value <= setting->most)) {
        throw UsageError(fmt::format("{} must be a number from {} to {}", setting->name,
                                     setting->least, setting->most));
    }
    wear.*setting->field = value;
}

}  // namespace

Wear with_settings(Wear wear, std::string_view settings) {
    while (!settings.empty()) {
        const std::string_view word = settings.substr(0, settings.find(' '));
        if (!word.empty()) apply(wear, std::string(word));
        settings.remove_prefix(std::min(word.size() + 1, settings.size()));
    }
    return wear;
}

std::string describe_settings() {
    std::string text;
    for (const Setting& setting : settings_table) {
        text +=
            fmt::format("  {:<16}{}\n", fmt::format("{}={}", setting.name, Wear{}.*setting.field),
                        setting.meaning);
    }
    return text;
}

}  // namespace tapsmith::wear
