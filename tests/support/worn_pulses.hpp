#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <string_view>

#include "codecs/rom/writer.hpp"
#include "core/petscii.hpp"

// Wear as it shows in measured pulses. All of it keeps the timeline.
namespace tapsmith::worn {

using Random = std::mt19937;

inline double uniform(Random& random, double low, double high) {
    return low + (high - low) * (static_cast<double>(random()) + 0.5) / 0x1p32;
}

inline double normal(Random& random) {
    const double radius = std::sqrt(-2 * std::log(uniform(random, 0, 1)));
    return radius * std::cos(uniform(random, 0, 2 * std::numbers::pi));
}

/// Random bytes with runs of one value among them, as programs have.
inline Program program(std::string_view name, std::size_t size, unsigned seed = 1) {
    Random random(seed);
    Program result{to_petscii(name), false, 0x0801};
    while (result.data.size() < size) {
        const bool is_run = random() % 100 == 0;
        result.data.insert(result.data.end(), is_run ? 8 + random() % 40 : 1,
                           is_run ? 0 : static_cast<std::uint8_t>(random()));
    }
    result.data.resize(size);
    return result;
}

inline Tape rom_tape(const Program& content, Clock clock = {}) {
    Tape tape{clock};
    codecs::rom::write_file(tape.pulses, content, {clock});
    tape.pulses.add_pause(1e6);
    return tape;
}

/// Where byte `offset` of a data block starts on a C64 tape from `rom_tape`; the countdown is
/// negative.
inline std::size_t data_pulse(const Program& content, bool repeat, std::ptrdiff_t offset) {
    const std::size_t first = 1 + 0x6A00 + 2 * 4041 + 80 + 79 + 1 + 0x1500 + 180;
    return first + (repeat ? (content.data.size() + 10) * 20 + 81 : 0) + offset * 20;
}

inline void replace(Pulses& pulses, PulseRange range, const Pulses& with) {
    Pulses result;
    result.add(pulses, {0, range.begin});
    result.add(with);
    result.add(pulses, {range.end, pulses.size()});
    pulses = std::move(result);
}

/// Silence: one long pulse.
inline void drop_out(Pulses& pulses, PulseRange range) {
    Pulses silence;
    silence.add_pause(pulses.cycles_in(range));
    replace(pulses, range, silence);
}

inline Pulses noise(double cycles, Random& random, Doubt doubt = no_doubt) {
    Pulses pulses;
    while (cycles > 0) {
        const double length = std::min(cycles, 150 * std::exp(uniform(random, 0, 2)));
        pulses.add(static_cast<Cycles>(length));
        cycles -= length;
    }
    if (doubt != no_doubt) pulses.doubts.assign(pulses.size(), doubt);
    return pulses;
}

inline void garble(Pulses& pulses, PulseRange range, Random& random, Doubt doubt = no_doubt) {
    replace(pulses, range, noise(pulses.cycles_in(range), random, doubt));
}

/// Moves every edge by `deviation` cycles, RMS.
inline void jitter(Pulses& pulses, double deviation, Random& random) {
    double last = 0;
    for (Cycles& length : pulses.lengths) {
        const double shift = deviation * normal(random);
        length = static_cast<Cycles>(std::max(length + shift - last, 8.0));
        last = shift;
    }
}

inline void play(Pulses& pulses, double speed, double wow = 0, double wow_hertz = 1) {
    double seconds = 0;
    for (Cycles& length : pulses.lengths) {
        const double sway = wow * std::sin(2 * std::numbers::pi * wow_hertz * seconds);
        length = static_cast<Cycles>(length / (speed * (1 + sway)));
        seconds += length / 1e6;
    }
}

/// Times each pulse from a point `share` into it, as a phase shift does: 0.5 is the wrong polarity.
inline void shift_phase(Pulses& pulses, float share) {
    const std::vector<Cycles> old = pulses.lengths;
    for (std::size_t i = 1; i + 1 < old.size(); ++i) {
        const Cycles neighbour = old[share > 0 ? i + 1 : i - 1];
        if (std::max(old[i], neighbour) < shortest_pause)
            pulses.lengths[i] = std::lerp(old[i], neighbour, std::abs(share));
    }
}

/// Splits a pulse, merges two, or swaps two, each with the given chance for each pulse.
inline void click(Pulses& pulses, double chance, Random& random) {
    Pulses result;
    for (std::size_t i = 0; i < pulses.size(); ++i) {
        const Cycles length = pulses.lengths[i];
        const double draw = i + 1 < pulses.size() ? uniform(random, 0, 1) / chance : 3;
        if (draw >= 3 || std::max(length, pulses.lengths[i + 1]) >= shortest_pause) {
            result.add(pulses, {i, i + 1});
        } else if (draw < 1) {
            result.add(static_cast<Cycles>(length * (0.1 + 0.8 * draw)));
            result.add(length - result.lengths.back());
        } else if (draw < 2) {
            result.add(length + pulses.lengths[++i]);
        } else {
            result.add(pulses.lengths[++i]);
            result.add(length);
        }
    }
    pulses = std::move(result);
}

}  // namespace tapsmith::worn
