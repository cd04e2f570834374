#include "codecs/rom/kernal.hpp"

#include <algorithm>
#include <cmath>

namespace tapsmith::codecs::rom {
namespace {

// The loader notes this many bad bytes of the first copy, and takes them from the repeat.
constexpr std::size_t error_log_size = 31;
// It needs this many short pulses in a row before a copy, and some after the last.
constexpr std::size_t shorts_before_first = 200;
constexpr std::size_t shorts_before_repeat = 40;
constexpr std::size_t shorts_after_repeat = 2;
constexpr float leader_tolerance = 0.3F;

/// The limits between the kinds of pulse, halfway between their lengths.
struct Limits {
    explicit Limits(const Timing& timing)
        : noise(timing.short_pulse * 5 / 8),
          medium(timing.pair() / 2),
          marker((timing.medium_pulse + timing.long_pulse) / 2),
          overlong(timing.long_pulse * 1.16F) {}

    Cycles noise;
    Cycles medium;
    Cycles marker;
    Cycles overlong;
};

enum class Heard : std::uint8_t {
    right,
    noted,  ///< Wrong in a way that the loader notices, and keeps its place through.
    fatal,
};

Heard hear_byte(const Cycles* lengths, std::uint8_t value, const Limits& limits) {
    unsigned firsts = 0;
    unsigned seconds = 0;
    Cycles least = lengths[1];
    Cycles most = lengths[1];
    for (std::size_t bit = 0; bit < bits_per_byte; ++bit) {
        const Cycles first = lengths[2 + 2 * bit];
        const Cycles second = lengths[3 + 2 * bit];
        firsts |= static_cast<unsigned>(first >= limits.medium) << bit;
        seconds |= static_cast<unsigned>(second >= limits.medium) << bit;
        least = std::min(least, std::min(first, second));
        most = std::max(most, std::max(first, second));
    }
    if (least <= limits.noise || most >= limits.marker || lengths[0] < limits.marker ||
        lengths[0] >= limits.overlong || lengths[1] < limits.medium) {
        return Heard::fatal;
    }
    const unsigned bits = value | check_bit(value) << 8;
    const unsigned wrong = (firsts ^ bits) | (seconds ^ bits ^ 0x1FF);
    if (wrong == 0) return Heard::right;
    return (wrong & (wrong - 1)) == 0 ? Heard::noted : Heard::fatal;
}

bool are_short(const Pulses& pulses, std::size_t begin, std::size_t count, const Limits& limits) {
    if (begin + count > pulses.size()) return false;
    const auto run = std::span(pulses.lengths).subspan(begin, count);
    return std::all_of(run.begin(), run.end(), [&](Cycles length) {
        return length > limits.noise && length < limits.medium;
    });
}

bool copy_loads(const Pulses& pulses, const Block& block, ByteView payload, bool repeat,
                const Limits& limits) {
    const std::size_t shorts = repeat ? shorts_before_repeat : shorts_before_first;
    const std::size_t bytes = countdown_size + payload.size() + 1;
    if (block.pilot.size() < shorts || block.body.size() / pulses_per_byte != bytes ||
        !are_short(pulses, block.body.begin - shorts, shorts, limits)) {
        return false;
    }
    const Cycles* lengths = &pulses.lengths[block.body.begin];
    const auto hear = [&](std::size_t at, std::uint8_t value) {
        return hear_byte(lengths + at * pulses_per_byte, value, limits);
    };
    for (std::size_t at = 0; at < countdown_size; ++at) {
        if (hear(at, countdown_byte(countdown_size - at, repeat)) != Heard::right) return false;
    }
    std::size_t room = repeat ? 0 : error_log_size;
    for (std::size_t at = 0; at < payload.size(); ++at) {
        const Heard heard = hear(countdown_size + at, payload[at]);
        if (heard == Heard::fatal || (heard == Heard::noted && room-- == 0)) return false;
    }
    return hear(bytes - 1, xor_of(payload)) == Heard::right;
}

}  // namespace

Cycles learnt_short_pulse(const Pulses& pulses, PulseRange leader, Cycles guess) {
    // A sample from all along the leader evens out wow.
    constexpr std::size_t sample_size = 2048;
    constexpr std::size_t group = 16;
    double sum = 0;
    std::size_t count = 0;
    const std::size_t stride = group * (1 + leader.size() / sample_size);
    for (std::size_t at = leader.begin; at + group <= leader.end; at += stride) {
        const double mean = pulses.cycles_in({at, at + group}) / group;
        if (std::abs(mean / guess - 1) > leader_tolerance) continue;
        sum += mean;
        ++count;
    }
    return count * group < shorts_before_first ? guess : static_cast<Cycles>(sum / count);
}

void try_loading(const Pulses& pulses, ByteView payload, const Timing& timing, Block& first,
                 Block& repeat) {
    const Limits limits(timing);
    first.loads_as_recorded = copy_loads(pulses, first, payload, false, limits);
    repeat.loads_as_recorded = copy_loads(pulses, repeat, payload, true, limits) &&
                               are_short(pulses, repeat.body.end, shorts_after_repeat, limits);
}

}  // namespace tapsmith::codecs::rom
