#include "dsp/recovery/rereader.hpp"

#include <cmath>
#include <numeric>

#include "dsp/filter.hpp"

namespace tapsmith::dsp::recovery {
namespace {

// Half the rate is enough while the shortest pulse still has four samples there.
constexpr double fastest_tone_at_half_rate = 0.125;  // Of the full rate.
constexpr float fast_pulse_share = 0.3F;

constexpr std::size_t peak_block = 64;
constexpr std::size_t peak_reach = 8;
constexpr float peak_allowance = 1.15F;

constexpr std::size_t usual_width = 12;
constexpr std::size_t wide_width = 32;
constexpr double negligible_errors = 1e-3;  // For each piece; a file of minutes stays under one.
constexpr int most_refinements = 2;

constexpr double same_noise_nats = 0.25;
constexpr double most_odd_share = 0.01;
constexpr double as_well_explained = 0.75;
constexpr double least_nats_per_pulse = 0.7;
constexpr double most_error_share = 0.15;
constexpr std::size_t most_models_tried = 3;
constexpr int most_failed_discoveries = 2;

/// Whether so many measured pulses are very short, and symmetric, that they must be real.
bool is_very_fast(PulseView pulses, double rate) {
    const auto fast = std::count_if(pulses.begin(), pulses.end(), [&](const Pulse& pulse) {
        return pulse.length * rate * fastest_tone_at_half_rate < 1 &&
               std::abs(2 * pulse.low_half - pulse.length) < 0.1F * pulse.length;
    });
    return static_cast<float>(fast) > fast_pulse_share * pulses.size();
}

/// Cuts off what stands above the peaks that the signal reaches all the time.
std::vector<float> without_clicks(Samples samples) {
    std::vector<float> limited(samples.begin(), samples.end());
    std::vector<float> peaks;
    for (std::size_t first = 0; first + peak_block <= samples.size(); first += peak_block) {
        float peak = 0;
        for (const float sample : samples.subspan(first, peak_block))
            peak = std::max(peak, std::abs(sample));
        peaks.push_back(peak);
    }
    for (std::size_t block = 0; block < peaks.size(); ++block) {
        // The second highest of the other blocks nearby, since a click may straddle two.
        float highest = 0;
        float second = 0;
        for (std::size_t k = block - std::min(block, peak_reach);
             k < std::min(block + peak_reach + 1, peaks.size()); ++k) {
            if (k != block) second = std::max(second, std::min(highest, peaks[k]));
            if (k != block) highest = std::max(highest, peaks[k]);
        }
        const float limit = peak_allowance * second;
        if (peaks[block] <= limit) continue;
        for (float& sample : std::span(limited).subspan(block * peak_block, peak_block))
            sample = std::clamp(sample, -limit, limit);
    }
    return limited;
}

/// How much of the spectrum around its peak the sound fills. Data fills it, and so shows the
/// channel; a pilot has only a few lines, which many wrong models would fit too.
double richness_of(const Piece& piece) {
    if (piece.spectra.empty()) return 0;
    std::vector<float> power(piece.spectra[0].size());
    for (const Spectrum& spectrum : piece.spectra) {
        for (std::size_t bin = 0; bin < power.size(); ++bin) power[bin] += power_of(spectrum[bin]);
    }
    const std::vector<float> broad = smoothed(power, power.size() / 16);
    double unevenness = 0;
    double total = 1e-30;
    for (std::size_t bin = power.size() / 20; bin < power.size(); ++bin) {
        unevenness += std::abs(power[bin] - broad[bin]);
        total += broad[bin];
    }
    return 1 - unevenness / total;
}

struct Job {
    Interval interval;
    Piece piece;
    double richness = 0;
    bool done = false;
    std::optional<Attempt> attempt;
    Model model;  ///< The one that the attempt used.
    std::size_t model_number = 0;
    bool fits = false;
};

class Rereader {
public:
    Rereader(const Signal& sound, std::span<const Interval> doubtful, Learner& learner)
        : rate_(sound.rate), learner_(&learner) {
        for (const Interval interval : doubtful) {
            Job& job = jobs_.emplace_back(
                Job{interval, learner.piece_of(sound.part(interval.widened(piece_margin)))});
            job.richness = richness_of(job.piece) * std::min(interval.seconds() / 0.5, 1.0);
        }
    }

    /// Starts with the richest piece, and hands what it learns on to the neighbours.
    std::vector<Job>& run() {
        for (Job* first = richest_undone(); first != nullptr; first = richest_undone()) {
            read(*first, nullptr);
            for (Job* job = first;
                 job + 1 != jobs_.data() + jobs_.size() && passes_on(*job, job[1]); ++job)
                read(job[1], job);
            for (Job* job = first; job != jobs_.data() && passes_on(*job, job[-1]); --job)
                read(job[-1], job);
        }
        return jobs_;
    }

private:
    Job* richest_undone() {
        Job* richest = nullptr;
        for (Job& job : jobs_) {
            if (!job.done && (richest == nullptr || job.richness > richest->richness))
                richest = &job;
        }
        return richest;
    }

    static bool passes_on(const Job& from, const Job& to) {
        return from.fits && !to.done &&
               std::max(from.interval.from, to.interval.from) -
                       std::min(from.interval.to, to.interval.to) <
                   piece_margin;
    }

    void read(Job& job, const Job* neighbour) {
        job.done = true;
        if (neighbour != nullptr)
            try_model(job, learner_->improved(neighbour->model, *neighbour->attempt, rate_),
                      neighbour->model_number);
        for (std::size_t number = models_.size();
             !job.fits && number-- > 0 && models_.size() - number <= most_models_tried;) {
            if (neighbour == nullptr || number != neighbour->model_number)
                try_model(job, models_[number], number);
        }
        if (!job.fits && failed_discoveries_ < most_failed_discoveries) discover(job);
        if (job.attempt && is_plausible(job)) refine(job);
    }

    void discover(Job& job) {
        const std::optional<Model> model = learner_->discover(job.piece.sound);
        if (model && try_model(job, *model, models_.size()) && is_plausible(job)) {
            models_.push_back(learner_->improved(*model, *job.attempt, rate_));
            job.fits = true;
        } else if (job.interval.seconds() > 4 * piece_margin) {
            ++failed_discoveries_;
        }
    }

    /// Keeps the attempt if it is the best so far.
    bool try_model(Job& job, const Model& model, std::size_t number,
                   std::size_t width = usual_width) {
        Attempt attempt = learner_->read(job.piece, model, width);
        if (attempt.heard_pulses == 0 ||
            (job.attempt && attempt.explained <= job.attempt->explained))
            return false;
        job.attempt = std::move(attempt);
        job.model = model;
        job.model_number = number;
        const bool as_good = job.attempt->channel.noise_description() <
                                 model.channel.noise_description() + same_noise_nats ||
                             job.attempt->explained > as_well_explained * model.explained;
        job.fits = as_good && job.attempt->odd_share < most_odd_share && is_plausible(job);
        return true;
    }

    void refine(Job& job) {
        for (int round = 0;
             round < most_refinements &&
             (job.attempt->expected_errors > negligible_errors || job.attempt->odd_share > 0);
             ++round) {
            const bool fitted = job.fits;
            if (!try_model(job, learner_->improved(job.model, *job.attempt, rate_),
                           job.model_number, wide_width))
                break;
            job.fits = job.fits || fitted;
        }
    }

public:
    static bool is_plausible(const Job& job) {
        const Attempt& attempt = *job.attempt;
        const auto pulses = static_cast<double>(attempt.heard_pulses);
        return attempt.explained * job.piece.sound.samples.size() > least_nats_per_pulse * pulses &&
               attempt.expected_errors < most_error_share * pulses;
    }

private:
    double rate_;
    Learner* learner_;
    std::vector<Job> jobs_;
    std::vector<Model> models_;
    int failed_discoveries_ = 0;
};

Track track_of(PulseView measured, const Signal& sound) {
    Track track;
    for (const Pulse& pulse : pulses_in(measured, sound.interval())) {
        const auto start = static_cast<float>((pulse.start - sound.start) * sound.rate);
        if (pulse.after_gap && !track.pulses.empty())
            track.pulses.push_back(
                {.start = track.pulses.back().end, .middle = start, .end = start, .silent = true});
        track.pulses.push_back({start, start + static_cast<float>(pulse.low_half * sound.rate),
                                start + static_cast<float>(pulse.length * sound.rate)});
    }
    return track;
}

float mean_stretch(const Track& track) {
    double sum = 1e-3;
    double count = 1e-3;
    for (const TrackPulse& pulse : track.pulses) {
        if (!pulse.is_regular()) continue;
        sum += pulse.end - pulse.start;
        count += (pulse.end - pulse.start) / pulse.stretch;
    }
    return static_cast<float>(sum / count);
}

}  // namespace

std::vector<Rereading> reread(const Signal& sound, std::span<const Interval> doubtful,
                              PulseView measured, Learner& learner) {
    const Interval span{doubtful.front().from, doubtful.back().to};
    Signal working = sound.part(span.widened(piece_margin));
    const std::vector<float> limited = without_clicks(working.samples);
    working.samples = limited;
    std::vector<float> halved;
    if (!is_very_fast(pulses_in(measured, span), sound.rate)) {
        decimate(limited, 2, halved);
        working = {halved, working.rate / 2, working.start};
    }

    std::vector<Rereading> readings;
    Rereader rereader(working, doubtful, learner);
    for (Job& job : rereader.run()) {
        if (!job.attempt || !Rereader::is_plausible(job)) continue;
        const double edges = learner.explained_by(job.piece, track_of(measured, job.piece.sound));
        if (job.attempt->explained < edges) continue;
        const float stretch = mean_stretch(job.attempt->track);
        readings.push_back({job.interval,
                            {{}, working.rate, job.piece.sound.start},
                            std::move(job.attempt->track),
                            job.model.alphabet.lengths(),
                            stretch});
    }
    return readings;
}

}  // namespace tapsmith::dsp::recovery
