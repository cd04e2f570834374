#include "dsp/baseline.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "dsp/filter.hpp"
#include "dsp/filter_design.hpp"
#include "dsp/kernels.hpp"

namespace tapsmith::dsp {
namespace {

using kernels::knot_spacing;

// Above the fifth harmonic of the mains, below the slowest tone of any format (the C16's 520 Hz).
constexpr double hum_cutoff_hz = 390;
constexpr double rumble_cutoff_hz = 40;
constexpr std::size_t baseline_reach = 32;  // In knots; about 12 ms.
// Hum that stays 24 dB under the signal moves no edge that matters.
constexpr double harmless_hum_share = 0.004;

double variance_of(std::span<const Samples> probes) {
    double variance = 0;
    for (const Samples probe : probes) {
        double sum = 0;
        double squares = 0;
        for (const float sample : probe) {
            sum += sample;
            squares += double{sample} * sample;
        }
        variance += (squares - sum * sum / probe.size()) / probe.size() / probes.size();
    }
    return variance;
}

/// Whether there is steady hum. Long pulses have low frequencies of their own, but only here and
/// there.
bool has_hum(Samples samples, Samples coarse, double knot_rate) {
    constexpr std::size_t probe_knots = 128;
    constexpr std::size_t probe_count = 12;
    const auto taps = low_pass_taps(hum_cutoff_hz / knot_rate, baseline_reach);
    std::vector<double> hum;
    std::vector<float> low;
    for (const Samples probe : probes_of(coarse, probe_knots + 2 * baseline_reach, probe_count)) {
        filter(probe, taps, low);
        hum.push_back(variance_of(std::array{Samples(low).subspan(baseline_reach, probe_knots)}));
    }
    if (hum.empty()) return true;
    std::sort(hum.begin(), hum.end());
    return hum[hum.size() / 4] >
           harmless_hum_share * variance_of(probes_of(samples, 256, probe_count));
}

}  // namespace

double remove_baseline(const Signal& in, std::optional<float> cutoff_hz, std::vector<float>& out) {
    // The baseline is worked out at a sixteenth of the rate. A triangle has double zeros on all
    // the frequencies that would fold down onto it.
    std::array<float, 2 * knot_spacing - 1> triangle{};
    for (std::size_t i = 0; i < triangle.size(); ++i) {
        triangle[i] = static_cast<float>(std::min(i + 1, triangle.size() - i)) /
                      (knot_spacing * knot_spacing);
    }
    std::vector<float> coarse;
    filter_every(in.samples, triangle, knot_spacing, coarse);

    // The filter holds the end values, so they must be the baseline's and not the signal's.
    if (coarse.size() > 2 * baseline_reach) {
        coarse.front() =
            std::accumulate(coarse.begin() + 1, coarse.begin() + 1 + baseline_reach, 0.0F) /
            baseline_reach;
        coarse.back() =
            std::accumulate(coarse.rbegin() + 1, coarse.rbegin() + 1 + baseline_reach, 0.0F) /
            baseline_reach;
    }

    const double knot_rate = in.rate / knot_spacing;
    const double wanted_hz = cutoff_hz                                ? *cutoff_hz
                             : has_hum(in.samples, coarse, knot_rate) ? hum_cutoff_hz
                                                                      : rumble_cutoff_hz;
    const double cutoff = std::min(wanted_hz / knot_rate, 0.45);
    std::vector<float> taps = low_pass_taps(cutoff, baseline_reach);
    std::vector<float> knots;
    filter(coarse, taps, knots);
    knots.push_back(knots.empty() ? 0 : knots.back());

    const std::size_t size = in.samples.size();
    const std::size_t whole = size - size % knot_spacing;
    out.resize((size + kernels::word_size - 1) / kernels::word_size * kernels::word_size);
    kernels::subtract_baseline(in.samples.data(), knots.data(), std::span(out).first(whole));
    for (std::size_t i = whole; i < out.size(); ++i)
        out[i] = i < size ? in.samples[i] - knots.back() : 0;
    return cutoff * knot_rate;
}

}  // namespace tapsmith::dsp
