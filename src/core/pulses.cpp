#include "core/pulses.hpp"

#include <array>
#include <cmath>

namespace tapsmith {

double Pulses::cycles_in(PulseRange range) const {
    // Several sums side by side let the loop vectorize.
    std::array<double, 8> sums{};
    std::size_t i = range.begin;
    for (; i + sums.size() <= range.end; i += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += lengths[i + lane];
    }
    double total = 0;
    for (; i < range.end; ++i) total += lengths[i];
    for (const double sum : sums) total += sum;
    return total;
}

void Pulses::add(Cycles length, std::size_t count) {
    lengths.insert(lengths.end(), count, length);
    if (!doubts.empty()) doubts.resize(size(), no_doubt);
    if (!low_halves.empty()) low_halves.resize(size(), length / 2);
}

void Pulses::add_pause(double cycles) {
    for (auto parts = std::llround(std::ceil(cycles / longest_pulse)); parts > 0; --parts) {
        const auto part = static_cast<Cycles>(cycles / parts);
        add(part);
        cycles -= part;
    }
}

void Pulses::add(const Pulses& source, PulseRange range) {
    const auto copy = [&](auto& to, const auto& from) {
        to.insert(to.end(), from.begin() + range.begin, from.begin() + range.end);
    };
    const std::size_t before = size();
    copy(lengths, source.lengths);

    if (!source.doubts.empty()) {
        doubts.resize(before, no_doubt);
        copy(doubts, source.doubts);
    } else if (!doubts.empty()) {
        doubts.resize(size(), no_doubt);
    }

    if (source.low_halves.empty() && low_halves.empty()) return;
    while (low_halves.size() < before) low_halves.push_back(lengths[low_halves.size()] / 2);
    for (std::size_t i = range.begin; i < range.end; ++i) low_halves.push_back(source.low_half(i));
}

}  // namespace tapsmith
