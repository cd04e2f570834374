#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codecs/rom/format.hpp"

// From the pulses of one byte to the odds of each value that it may have.
namespace tapsmith::codecs::rom {

/// How well a byte reads on its own, from worst to best.
enum class Grade : std::uint8_t {
    unsure,
    repaired,  ///< Sure, thanks to its check bit or to the times of its edges.
    sure,
    clean,  ///< So plain that no odds need to be weighed.
};

/// The place of one byte on the tape.
struct Slot {
    std::uint32_t pulse = 0;  ///< The pulse in which it starts.
    Cycles lead = 0;          ///< How far into that pulse; 0 where its marker was found.
    Cycles duration = 0;
    std::uint8_t value = 0;
    Grade grade = Grade::unsure;
    bool is_last = false;  ///< No marker follows it.

    [[nodiscard]] bool is_sure() const { return grade != Grade::unsure; }
};

struct Expected {
    float length = 0;
    float delay = 0;  ///< Of its start, against the mean time of that edge.
};

/// What the pulses of a stretch look like, as shares of a byte's duration. Phase shift and treble
/// loss blend each pulse with its neighbours, and the wrong polarity blends them half and half, so
/// the two pulses on either side of a boundary between bits depend on both bits.
struct Shape {
    Shape(bool of_c16, bool is_inverted);

    bool c16;
    bool inverted;
    Timing timing;
    std::array<float, 2> marker{};
    /// By boundary (before the first bit, inner, after the last), by 2 * earlier + later bit.
    std::array<std::array<std::array<Expected, 2>, 4>, 3> around_boundary{};
    /// The share of its start's delay that a pulse makes up for: near 1 where hiss shakes the
    /// edges, and 0 where flutter shakes the lengths.
    float recoil = 0;
    float variance = 0;

    /// The difference that carries a bit.
    [[nodiscard]] float swing() const { return timing.medium_pulse - timing.short_pulse; }
};

/// The negative logarithm of the likelihood of each value, up to a constant. Copies add up.
using ValueCosts = std::array<float, 256>;

/// Reads the 20 pulses from `at` by comparing the two of each pair. The grade is clean or unsure.
Slot read_plainly(const Pulses& pulses, std::size_t at, const Shape& shape);

/// How far the 20 pulses from `at` lie from the nearest byte: their RMS error, in a C64's swings.
float misfit(const Pulses& pulses, std::size_t at, const Shape& shape);

/// Fits `shape` to the slots, and then reads those that are not clean.
void read_closely(const Pulses& pulses, std::span<Slot> slots, Shape& shape);

void add_costs(ValueCosts& costs, const Pulses& pulses, const Slot& slot, const Shape& shape);

}  // namespace tapsmith::codecs::rom
