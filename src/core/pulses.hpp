#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/doubt.hpp"
#include "core/machine.hpp"

namespace tapsmith {

/// A length in processor cycles of the tape's Clock. Fractions stay until a TAP is written.
using Cycles = float;

inline constexpr Cycles cycles_per_tap_unit = 8;

/// No known format has a pulse this long, so longer ones are silence.
inline constexpr Cycles shortest_pause = 4000;

/// The most that one TAP entry holds, and the most that a float counts to the cycle.
inline constexpr Cycles longest_pulse = 0xFFFFFF;

/// The pulses [begin, end) of a tape.
struct PulseRange {
    std::size_t begin = 0;
    std::size_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - begin; }
    [[nodiscard]] bool empty() const { return end == begin; }
    bool operator==(const PulseRange&) const = default;
};

/// Full waves, each timed from one falling edge to the next. Pauses are long pulses.
/// `doubts` and `low_halves` are either empty or as long as `lengths`; the methods keep them so.
struct Pulses {
    std::vector<Cycles> lengths;
    std::vector<Doubt> doubts;       ///< Only audio gives them.
    std::vector<Cycles> low_halves;  ///< Only where half-waves were stored; else halves are equal.

    [[nodiscard]] std::size_t size() const { return lengths.size(); }
    [[nodiscard]] bool empty() const { return lengths.empty(); }
    [[nodiscard]] Doubt doubt(std::size_t i) const { return doubts.empty() ? no_doubt : doubts[i]; }
    [[nodiscard]] Cycles low_half(std::size_t i) const {
        return low_halves.empty() ? lengths[i] / 2 : low_halves[i];
    }
    [[nodiscard]] PulseRange all() const { return {0, size()}; }
    [[nodiscard]] double cycles_in(PulseRange range) const;

    void add(Cycles length, std::size_t count = 1);
    /// Splits a pause over `longest_pulse` into equal parts, so that no short remainder is left.
    void add_pause(double cycles);
    void add(const Pulses& source, PulseRange range);
    void add(const Pulses& source) { add(source, source.all()); }
};

struct Tape {
    Clock clock;
    Pulses pulses;

    [[nodiscard]] double seconds() const { return pulses.cycles_in(pulses.all()) / clock.hertz(); }
};

}  // namespace tapsmith
