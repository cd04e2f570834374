#include "report/html/pulse_code.hpp"

#include <algorithm>
#include <cmath>

#include "report/html/packing.hpp"

namespace tapsmith::report::html {
namespace {

// The page scans up to a block for each column that it draws, and keeps a histogram for each.
constexpr std::size_t pulses_per_block = 512;
constexpr int highest_code = 255;

}  // namespace

Bytes coded_pulses(std::span<const Cycles> lengths, unsigned step) {
    const Cycles shortest_long = std::min((highest_code + 0.5F) * step, shortest_pause);
    Bytes corrections;
    Bytes longs;
    Bytes codes(lengths.size());
    double cycles_owed = 0;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
        if (lengths[i] < shortest_long) {
            const auto half_steps = static_cast<int>(2 * lengths[i] / step);
            codes[i] = std::clamp((half_steps + 1) / 2, 1, highest_code);
            cycles_owed += double{lengths[i]} - codes[i] * step;
        } else {
            const std::uint32_t cycles = std::lround(lengths[i]);
            append_le(longs, cycles, 4);
            cycles_owed += double{lengths[i]} - cycles;
        }
        if ((i + 1) % pulses_per_block != 0 && i + 1 != lengths.size()) continue;
        const std::int32_t correction = std::lround(cycles_owed);
        append_le(corrections, correction, 4);
        cycles_owed -= correction;
    }

    Bytes code;
    for (const std::size_t number :
         {std::size_t{step}, pulses_per_block, codes.size(), longs.size() / 4}) {
        append_le(code, number, 4);
    }
    for (const Bytes* part : {&corrections, &longs, &codes}) append(code, *part);
    return code;
}

std::string packed_pulses(std::span<const Cycles> lengths, std::size_t most_bytes) {
    std::string packed;
    // Any coarser, and the two lengths of a fast turbo loader would fall together.
    for (const unsigned tap_units : {1, 2, 4, 8}) {
        const auto step = static_cast<unsigned>(tap_units * cycles_per_tap_unit);
        packed = packed_measurements(coded_pulses(lengths, step));
        if (packed.size() <= most_bytes) break;
    }
    return packed;
}

}  // namespace tapsmith::report::html
