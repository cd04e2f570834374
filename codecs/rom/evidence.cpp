#include "codecs/rom/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "codecs/rom/frame.hpp"

namespace tapsmith::codecs::rom {
namespace {

// A clean byte: each pair differs by this many swings, and adds up to within this share of a pair.
constexpr float least_clean_difference = 0.4F;
constexpr float clean_pair_tolerance = 0.14F;
constexpr float clean_marker_tolerance = 0.17F;
// Odds of e^10. A byte needs two errors to get past its check bit.
constexpr Doubt most_clean_doubt = 95;

// Errors of length are taken to follow Student's t, since worn tapes have more outliers than a
// normal law allows, and never to be smaller than this many swings.
constexpr float degrees_of_freedom = 10;
constexpr float least_deviation = 0.12F;
// Beyond this cost a pulse is a stray, and speaks for neither bit.
constexpr float stray_cost = 7;
// A value this many nats ahead of the next is sure enough to find a place by.
constexpr float sure_margin = 4;

// Enough bytes to fit a shape, and how many pulses the shape before counts for.
constexpr std::size_t bytes_to_learn_from = 128;
constexpr int learning_rounds = 3;
constexpr float prior_pulses = 4;

// A C64's. The C16's own is so wide that a C64's bytes would fit it.
constexpr float common_swing = 0.018F;

constexpr std::size_t boundaries = bits_per_byte + 1;

/// For each boundary, by 2 * earlier + later bit. Beyond the byte's ends the bit counts as 0.
using BoundaryCosts = std::array<std::array<float, 4>, boundaries>;

std::size_t kind_of_boundary(std::size_t boundary) {
    return boundary == 0 ? 0 : boundary < bits_per_byte ? 1 : 2;
}

/// Every pulse but the first lies at a boundary: an odd one before it, an even one after.
std::size_t boundary_at(std::size_t pulse) {
    return (pulse - 1) / 2;
}

const Expected& expected(const Shape& shape, std::size_t pulse, std::size_t both_bits) {
    return shape.around_boundary[kind_of_boundary(boundary_at(pulse))][both_bits][1 - pulse % 2];
}

float error_of(const Frame& frame, const Shape& shape, std::size_t pulse, std::size_t both_bits) {
    const Expected& ideal = expected(shape, pulse, both_bits);
    return frame.lengths[pulse] - ideal.length + shape.recoil * (frame.delays[pulse] - ideal.delay);
}

std::size_t bits_around(unsigned bits, std::size_t pulse) {
    const unsigned both = bits << 1 >> boundary_at(pulse);
    return 2 * (both & 1) + (both >> 1 & 1);
}

struct BestPath {
    unsigned bits = 0;
    float cost = 0;
};

/// The nine bits that cost least, whatever their parity.
BestPath cheapest_bits(const BoundaryCosts& costs) {
    BestPath zero{0, costs[0][0]};
    BestPath one{1, costs[0][1]};
    const auto extended = [&](std::size_t boundary, unsigned bit) {
        const float after_zero = zero.cost + costs[boundary][bit];
        const float after_one = one.cost + costs[boundary][2 + bit];
        const unsigned before = after_one < after_zero ? one.bits : zero.bits;
        return BestPath{before | bit << boundary, std::min(after_zero, after_one)};
    };
    for (std::size_t boundary = 1; boundary < bits_per_byte; ++boundary) {
        const BestPath next_zero = extended(boundary, 0);
        one = extended(boundary, 1);
        zero = next_zero;
    }
    return extended(bits_per_byte, 0);
}

/// Its cost is the mean squared error of the pulses that are not lost.
BestPath nearest_bits(const Frame& frame, const Shape& shape) {
    BoundaryCosts costs{};
    float count = 0;
    for (std::size_t pulse = 1; pulse < pulses_per_byte; ++pulse) {
        if (frame.weights[pulse] <= 0) continue;
        ++count;
        for (std::size_t both = 0; both < 4; ++both) {
            const float error = error_of(frame, shape, pulse, both);
            costs[boundary_at(pulse)][both] += error * error;
        }
    }
    const BestPath path = cheapest_bits(costs);
    return {path.bits, path.cost / std::max(count, 1.0F)};
}

BoundaryCosts weigh(const Frame& frame, const Shape& shape, float own_variance) {
    const float spread = degrees_of_freedom * std::max(shape.variance, own_variance);
    BoundaryCosts costs{};
    for (std::size_t pulse = 1; pulse < pulses_per_byte; ++pulse) {
        if (frame.weights[pulse] <= 0) continue;
        std::array<float, 4> own{};
        for (std::size_t both = 0; both < own.size(); ++both) {
            const float error = error_of(frame, shape, pulse, both);
            own[both] = std::min(
                stray_cost, (degrees_of_freedom + 1) / 2 * std::log(1 + error * error / spread));
        }
        const float least = *std::min_element(own.begin(), own.end());
        for (std::size_t both = 0; both < own.size(); ++both)
            costs[boundary_at(pulse)][both] += std::min(own[both] - least, frame.weights[pulse]);
    }
    return costs;
}

ValueCosts costs_of_values(const BoundaryCosts& costs) {
    ValueCosts values{costs[0][0], costs[0][1]};
    for (std::size_t bit = 1; bit < 8; ++bit) {
        const std::size_t known = std::size_t{1} << bit;
        for (std::size_t value = 0; value < known; ++value) {
            const std::size_t earlier = 2 * (value >> (bit - 1));
            values[known + value] = values[value] + costs[bit][earlier + 1];
            values[value] += costs[bit][earlier];
        }
    }
    for (std::size_t value = 0; value < values.size(); ++value) {
        const std::size_t check = check_bit(value);
        values[value] += costs[8][2 * (value >> 7) + check] + costs[9][2 * check];
    }
    return values;
}

void refit_means(Shape& shape, std::span<const Frame> frames, std::span<const unsigned> bits) {
    std::array<std::array<std::array<float, 2>, 4>, 3> counts{};
    for (std::size_t i = 0; i < frames.size(); ++i) {
        for (std::size_t pulse = 1; pulse < pulses_per_byte; ++pulse) {
            const std::size_t kind = kind_of_boundary(boundary_at(pulse));
            const std::size_t both = bits_around(bits[i], pulse);
            Expected& mean = shape.around_boundary[kind][both][1 - pulse % 2];
            const float count = prior_pulses + ++counts[kind][both][1 - pulse % 2];
            mean.length += (frames[i].lengths[pulse] - mean.length) / count;
            mean.delay += (frames[i].delays[pulse] - mean.delay) / count;
        }
    }
}

/// Regresses the errors of the lengths on those of the delays.
void refit_noise(Shape& shape, std::span<const Frame> frames, std::span<const unsigned> bits) {
    float lengths = 0;
    float delays = 0;
    float products = 0;
    const auto count = static_cast<float>(frames.size() * (pulses_per_byte - 1));
    for (std::size_t i = 0; i < frames.size(); ++i) {
        for (std::size_t pulse = 1; pulse < pulses_per_byte; ++pulse) {
            const Expected& ideal = expected(shape, pulse, bits_around(bits[i], pulse));
            const float length = frames[i].lengths[pulse] - ideal.length;
            const float delay = frames[i].delays[pulse] - ideal.delay;
            lengths += length * length / count;
            delays += delay * delay / count;
            products += length * delay / count;
        }
    }
    const float least = std::pow(least_deviation * shape.swing(), 2.0F);
    shape.recoil = std::clamp(-products / std::max(delays, least), 0.0F, 1.0F);
    shape.variance =
        std::max(least, lengths + shape.recoil * (2 * products + shape.recoil * delays));
}

void learn(const Pulses& pulses, std::span<const Slot> slots, Shape& shape) {
    std::vector<Frame> frames;
    for (std::size_t i = 0; i < slots.size(); i += 1 + slots.size() / bytes_to_learn_from) {
        const Frame frame = frame_of(pulses, slots[i], shape);
        if (frame.whole) frames.push_back(frame);
    }
    if (frames.empty()) return;
    std::vector<unsigned> bits(frames.size());
    for (int round = 0; round < learning_rounds; ++round) {
        for (std::size_t i = 0; i < frames.size(); ++i)
            bits[i] = nearest_bits(frames[i], shape).bits;
        refit_means(shape, frames, bits);
        refit_noise(shape, frames, bits);
    }
}

void grade(const Pulses& pulses, Slot& slot, const Shape& shape) {
    const Frame frame = frame_of(pulses, slot, shape);
    const BestPath nearest = nearest_bits(frame, shape);
    ValueCosts costs = costs_of_values(weigh(frame, shape, nearest.cost));
    slot.value = std::min_element(costs.begin(), costs.end()) - costs.begin();
    costs[slot.value] += sure_margin;
    if (*std::min_element(costs.begin(), costs.end()) < costs[slot.value]) return;
    const bool as_read = frame.whole && nearest.bits == (slot.value | check_bit(slot.value) << 8);
    slot.grade = as_read ? Grade::sure : Grade::repaired;
}

}  // namespace

Shape::Shape(bool of_c16, bool is_inverted) : c16(of_c16), inverted(is_inverted) {
    // The PET's proportions lie between those of the C64 and the VIC-20.
    const Timing nominal = dialect_of(c16 ? Machine::c16 : Machine::pet).timing;
    timing = nominal.scaled(1 / nominal.byte());
    const auto blend = [&](float own, float next) { return inverted ? (own + next) / 2 : own; };
    const std::array<float, 2> opens{timing.short_pulse, timing.medium_pulse};
    for (std::size_t both = 0; both < 4; ++both) {
        const float closing = opens[1 - both / 2];
        const float opening = opens[both % 2];
        const float after = blend(opening, opens[1 - both % 2]);
        // A bit moves the edge inside its pair, or in the wrong polarity two edges half as far.
        const float earlier = (timing.pair() / 2 - closing) / (inverted ? 2 : 1);
        const Expected second{after, inverted ? (opening - timing.pair() / 2) / 2 : 0};
        around_boundary[0][both] = {Expected{blend(timing.medium_pulse, opening), 0}, second};
        around_boundary[1][both] = {Expected{blend(closing, opening), earlier}, second};
        around_boundary[2][both] = {Expected{blend(closing, timing.long_pulse), earlier}, second};
    }
    marker = {blend(timing.long_pulse, timing.medium_pulse),
              blend(timing.medium_pulse, timing.pair() / 2)};
    variance = least_deviation * least_deviation * swing() * swing();
}

Slot read_plainly(const Pulses& pulses, std::size_t at, const Shape& shape) {
    Slot slot{static_cast<std::uint32_t>(at)};
    if (at + pulses_per_byte > pulses.size() || shape.inverted) return slot;
    const Cycles* lengths = &pulses.lengths[at];
    unsigned bits = 0;
    Cycles least_difference = longest_pulse;
    Cycles least_pair = longest_pulse;
    Cycles most_pair = 0;
    slot.duration = lengths[0] + lengths[1];
    for (std::size_t bit = 0; bit < bits_per_byte; ++bit) {
        const Cycles difference = lengths[2 + 2 * bit] - lengths[3 + 2 * bit];
        const Cycles pair = lengths[2 + 2 * bit] + lengths[3 + 2 * bit];
        bits |= static_cast<unsigned>(difference > 0) << bit;
        least_difference = std::min(least_difference, std::abs(difference));
        least_pair = std::min(least_pair, pair);
        most_pair = std::max(most_pair, pair);
        slot.duration += pair;
    }
    slot.value = static_cast<std::uint8_t>(bits);

    const Timing own = shape.timing.scaled(slot.duration);
    const bool plain =
        bits >> 8 == check_bit(slot.value) &&
        least_difference > least_clean_difference * shape.swing() * slot.duration &&
        std::max(most_pair - own.pair(), own.pair() - least_pair) <
            clean_pair_tolerance * own.pair() &&
        std::abs(lengths[0] - own.long_pulse) < clean_marker_tolerance * own.long_pulse &&
        std::abs(lengths[1] - own.medium_pulse) < clean_marker_tolerance * own.medium_pulse;
    Doubt doubt = no_doubt;
    if (!pulses.doubts.empty()) {
        for (std::size_t i = 0; i < pulses_per_byte; ++i)
            doubt = std::max(doubt, pulses.doubts[at + i]);
    }
    if (plain && doubt <= most_clean_doubt) slot.grade = Grade::clean;
    return slot;
}

float misfit(const Pulses& pulses, std::size_t at, const Shape& shape) {
    const auto lengths = std::span(pulses.lengths).subspan(at, pulses_per_byte);
    const Cycles duration = std::accumulate(lengths.begin(), lengths.end(), Cycles{0});
    Frame frame;
    frame.weights.fill(1);
    for (std::size_t i = 0; i < pulses_per_byte; ++i) frame.lengths[i] = lengths[i] / duration;
    const float marker_error = frame.lengths[0] - shape.marker[0];
    return std::sqrt(nearest_bits(frame, shape).cost +
                     marker_error * marker_error / pulses_per_byte) /
           common_swing;
}

void read_closely(const Pulses& pulses, std::span<Slot> slots, Shape& shape) {
    const auto is_clean = [](const Slot& slot) { return slot.grade == Grade::clean; };
    if (std::all_of(slots.begin(), slots.end(), is_clean)) return;
    learn(pulses, slots, shape);
    for (Slot& slot : slots) {
        if (!is_clean(slot)) grade(pulses, slot, shape);
    }
}

void add_costs(ValueCosts& costs, const Pulses& pulses, const Slot& slot, const Shape& shape) {
    const Frame frame = frame_of(pulses, slot, shape);
    const ValueCosts own = costs_of_values(weigh(frame, shape, nearest_bits(frame, shape).cost));
    for (std::size_t value = 0; value < costs.size(); ++value) costs[value] += own[value];
}

}  // namespace tapsmith::codecs::rom
