#pragma once

#include <optional>

#include "dsp/recovery/alphabet.hpp"
#include "dsp/recovery/channel.hpp"
#include "dsp/recovery/timing.hpp"

namespace tapsmith::dsp::recovery {

/// All that must be known of a tape to read it as a sequence.
struct Model {
    double rate = 0;
    Alphabet alphabet;
    Wander wander;
    Channel channel;
    double explained = 0;  ///< Of the piece that it was last fitted to.
};

/// A second or so of sound.
struct Piece {
    Signal sound;
    std::vector<Spectrum> spectra;
};

/// A leader under hiss as loud as itself still explains more nats for each sample; music does not.
inline constexpr double least_explained = 0.15;

/// A piece as read with one model.
struct Attempt {
    Track track;
    Channel channel;  ///< Of this piece alone.
    /// Nats for each sample by which the track and the noise are shorter to describe than the
    /// sound. It compares models on one piece, and is near zero or below for a wrong one.
    double explained = 0;
    std::size_t heard_pulses = 0;
    double heard_samples = 0;
    double odd_share = 0;
    double expected_errors = 0;
};

/// The model, moved towards what the attempt shows.
Model improved_model(const Model& model, const Attempt& attempt);

/// Learns models from the sound alone, by turns reading a piece and fitting the model to the
/// reading.
class Learner {
public:
    Learner();

    Piece piece_of(const Signal& sound);

    Attempt read(const Piece& piece, const Model& model, std::size_t width);

    /// From no knowledge at all. Nothing where the sound is not like a tape's.
    std::optional<Model> discover(const Piece& whole);

    /// What `Attempt::explained` would be for pulses of any lengths, each half described by itself.
    double explained_by(const Piece& piece, const Track& measured);

private:
    struct Candidate;
    Candidate trained(const Piece& piece, Candidate candidate, int most_rounds);
    Channel channel_of(const Piece& piece, const Track& track);

    Fft frame_fft_;
    Fft survey_fft_;
    Fft double_survey_fft_;
};

}  // namespace tapsmith::dsp::recovery
