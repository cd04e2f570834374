#include "dsp/recovery/learner.hpp"

#include <cmath>
#include <numeric>

#include "core/doubt.hpp"
#include "dsp/filter.hpp"
#include "dsp/recovery/silences.hpp"
#include "dsp/recovery/survey.hpp"

namespace tapsmith::dsp::recovery {
namespace {

constexpr std::size_t survey_size = 8192;  // Over a thousand pulses.
// An excerpt with less of the loudest one's power holds some of a pause.
constexpr double loud_share = 0.85;
// With fewer, a channel could be fitted to anything.
constexpr std::size_t fewest_frames = 6;
// A guess shows its worth within a few rounds; lengths and channel then settle slowly, as each
// can stand in for the other.
constexpr std::size_t discovery_width = 12;
constexpr int screening_rounds = 3;
constexpr int most_discovery_rounds = 10;
constexpr double worthwhile_gain = 0.007;
constexpr std::size_t guesses_at_a_time = 3;
// The slowest format has twice as many; speech has fewer.
constexpr double fewest_pulses_per_second = 600;

// A model that reads its excerpt this surely ends the search.
constexpr double certain_odd_share = 0.02;
constexpr double certain_errors = 0.02;
constexpr float remembered_frames = 100;  // About a second's worth.

// Of a long pulse to a short one.
constexpr float typical_length_ratio = 1.5F;
constexpr float hint_threshold = 0.12F;  // Of the square wave's height.
constexpr std::size_t level_reach_steps = 4;

// At each end of a piece, where the decoder is still finding its feet.
constexpr double settling_seconds = 0.02;

// What it takes to describe an edge that could be anywhere, to a twentieth of a half-wave.
constexpr double measured_edge_nats = 3;

float swap_cost_of(std::span<const float> target, float shortest) {
    const float longer = typical_length_ratio * shortest;
    const auto size = static_cast<std::size_t>(shortest + longer) + 4 * target.size();
    const auto wave_of = [&](float first) {
        const float start = 2.0F * target.size();
        const float end = start + shortest + longer;
        std::vector<float> wave;
        filter(square_wave({{{start, start + first / 2, start + first},
                             {start + first, (start + first + end) / 2, end}}},
                           size),
               target, wave);
        return wave;
    };
    const std::vector<float> one = wave_of(shortest);
    const std::vector<float> other = wave_of(longer);
    float distance = 0;
    for (std::size_t i = 0; i < size; ++i) distance += (one[i] - other[i]) * (one[i] - other[i]);
    return distance / 2;
}

Equalized equalize(const Signal& sound, const Equalizer& equalizer, const Alphabet& alphabet) {
    Equalized result{.noise_variance = equalizer.noise_variance,
                     .target = equalizer.target,
                     .table = EdgeTable(equalizer.target)};
    result.swap_cost = swap_cost_of(equalizer.target, alphabet.shortest());
    filter(sound.samples, equalizer.whitening_taps, result.samples);
    std::vector<float> restored;
    filter(sound.samples, equalizer.restoring_taps, restored);
    result.hints = pulses_between_edges(restored, hint_threshold);

    result.levels.resize(restored.size() / step_size);
    for (std::size_t i = 0; i < result.levels.size() * step_size; ++i)
        result.levels[i / step_size] += restored[i] * restored[i];
    result.levels = smoothed(result.levels, level_reach_steps);
    for (float& level : result.levels) level = std::sqrt(level / (step_size * 0.7F));
    return result;
}

/// Scales the gains to a median of 1, so that the channel takes up the level.
Track with_unit_gain(Track track) {
    std::vector<float> gains;
    for (const TrackPulse& pulse : track.pulses) {
        if (!pulse.silent && pulse.gain > silent_gain) gains.push_back(pulse.gain);
    }
    if (gains.empty()) return track;
    std::nth_element(gains.begin(), gains.begin() + gains.size() / 2, gains.end());
    for (TrackPulse& pulse : track.pulses) pulse.gain /= gains[gains.size() / 2];
    return track;
}

/// Of about the survey's size, and loud: pauses are as rich as can be.
Piece richest_excerpt(const Piece& whole) {
    const std::size_t frames = std::min(survey_size / frame_hop - 1, whole.spectra.size());
    std::vector<double> richness;
    std::vector<double> powers;
    const auto samples_from = [&](std::size_t frame) {
        const Samples rest = whole.sound.samples.subspan(frame * frame_hop);
        return rest.first(std::min(rest.size(), survey_size));
    };
    const std::size_t step = std::max<std::size_t>(frames / 2, 1);
    for (std::size_t first = 0; first + frames <= whole.spectra.size(); first += step) {
        const Samples samples = samples_from(first);
        richness.push_back(richness_of(std::span(whole.spectra).subspan(first, frames)));
        powers.push_back(std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0));
    }
    const double loud = loud_share * *std::max_element(powers.begin(), powers.end());
    for (std::size_t i = 0; i < powers.size(); ++i)
        richness[i] *= powers[i] < loud ? powers[i] / loud : 1;
    const std::size_t first =
        step * (std::max_element(richness.begin(), richness.end()) - richness.begin());
    return {{samples_from(first), whole.sound.rate, whole.sound.seconds_at(first * frame_hop)},
            {whole.spectra.begin() + first, whole.spectra.begin() + first + frames}};
}

Model refitted(Model model, const Attempt& attempt, bool drop_unused) {
    std::vector<float> lengths = model.alphabet.lengths();
    fit_timing(attempt.track, model.rate, model.wander, lengths);
    model.alphabet.set_lengths(lengths);
    model.alphabet.learn_from(attempt.track, drop_unused);
    model.channel = attempt.channel;
    model.explained = attempt.explained;
    return model;
}

}  // namespace

Learner::Learner()
    : frame_fft_(channel_frame), survey_fft_(survey_size), double_survey_fft_(2 * survey_size) {}

Piece Learner::piece_of(const Signal& sound) {
    return {sound, Channel::frame_spectra(sound.samples, frame_fft_)};
}

Channel Learner::channel_of(const Piece& piece, const Track& track) {
    return {piece.spectra, square_wave(with_unit_gain(track), piece.sound.samples.size()),
            frame_fft_};
}

Attempt Learner::read(const Piece& piece, const Model& model, std::size_t width) {
    if (piece.spectra.size() < fewest_frames) return {};
    const Equalized sound =
        equalize(piece.sound, design_equalizer(model.channel, frame_fft_), model.alphabet);
    Attempt attempt{decode_sequence(sound, model.alphabet, model.wander, width)};
    find_silences(attempt.track.pulses, piece.sound.rate);
    settle_endings(attempt.track.pulses, sound, model.alphabet);
    attempt.channel = channel_of(piece, attempt.track);
    attempt.explained =
        attempt.channel.saving() - attempt.track.description / piece.sound.samples.size();
    const double settling = settling_seconds * piece.sound.rate;
    for (const TrackPulse& pulse : attempt.track.pulses) {
        if (pulse.silent || pulse.start < settling ||
            pulse.end + settling > piece.sound.samples.size())
            continue;
        ++attempt.heard_pulses;
        attempt.heard_samples += pulse.end - pulse.start;
        attempt.odd_share += pulse.symbol == odd_symbol && pulse.gain > 0 ? 1 : 0;
        attempt.expected_errors += error_chance(doubt_from_log_odds(pulse.log_odds));
    }
    attempt.odd_share /= std::max<std::size_t>(attempt.heard_pulses, 1);
    return attempt;
}

Model improved_model(const Model& model, const Attempt& attempt) {
    Model better = refitted(model, attempt, false);
    better.channel.learn_from(model.channel, remembered_frames);
    return better;
}

struct Learner::Candidate {
    Model model;
    double explained = -1e9;
    bool certain = false;
};

Learner::Candidate Learner::trained(const Piece& piece, Candidate candidate, int most_rounds) {
    for (int round = 0; round < most_rounds; ++round) {
        const Attempt attempt = read(piece, candidate.model, discovery_width);
        const double gain = attempt.explained - candidate.explained;
        if (gain <= 0 ||
            attempt.heard_pulses < fewest_pulses_per_second * piece.sound.interval().seconds())
            break;
        candidate = {
            refitted(candidate.model, attempt, true), attempt.explained,
            attempt.expected_errors < certain_errors && attempt.odd_share < certain_odd_share};
        if (gain < worthwhile_gain * attempt.explained ||
            (round > 0 && attempt.explained < least_explained / 2))
            break;
    }
    return candidate;
}

std::optional<Model> Learner::discover(const Piece& whole) {
    const Piece piece = richest_excerpt(whole);
    if (piece.spectra.size() < fewest_frames) return std::nullopt;

    // The first guesses are usually right. The others get their turn while the best leaves doubt.
    const std::vector<Guess> guesses = survey(piece.sound, survey_fft_, double_survey_fft_);
    Candidate best;
    for (std::size_t first = 0; first < guesses.size() && !best.certain;
         first += guesses_at_a_time) {
        Candidate leader;
        for (const Guess& guess : std::span(guesses).subspan(
                 first, std::min(guesses_at_a_time, guesses.size() - first))) {
            const Model model{piece.sound.rate, Alphabet(guess.lengths),
                              Wander::unknown(piece.sound.rate), channel_of(piece, guess.track)};
            Candidate candidate = trained(piece, {model}, screening_rounds);
            if (candidate.explained > leader.explained) leader = std::move(candidate);
        }
        if (std::max(leader.explained, best.explained) < least_explained / 2) break;
        if (leader.explained < least_explained / 2) continue;
        leader = trained(piece, std::move(leader), most_discovery_rounds);
        if (leader.explained > best.explained) best = std::move(leader);
    }
    if (best.explained < least_explained) return std::nullopt;
    return best.model;
}

double Learner::explained_by(const Piece& piece, const Track& measured) {
    return channel_of(piece, measured).saving() -
           2 * measured_edge_nats * measured.pulses.size() / piece.sound.samples.size();
}

}  // namespace tapsmith::dsp::recovery
