#pragma once

#include <vector>

#include "dsp/recovery/track.hpp"

namespace tapsmith::dsp::recovery {

/// How a tape's timing strays. The rates are variances that build up with each sample.
struct Wander {
    float jitter = 0;   ///< Of the phase, in samples squared: the saver's own unsteadiness.
    float flutter = 0;  ///< Of the stretch.
    float stretch = 1;  ///< The mean.
    float range = 0;    ///< How far from its mean the stretch may go.

    /// Loose enough for a bad deck, for a first reading at this rate.
    static Wander unknown(double rate);
};

/// What a Kalman filter knows of the phase and the stretch: their covariance.
struct TimingCovariance {
    float phase = 0;
    float both = 0;
    float stretch = 0;

    void advance(float samples, const Wander& wander) {
        phase += samples * (2 * both + samples * stretch + wander.jitter);
        both += samples * stretch;
        stretch += samples * wander.flutter;
    }

    /// Takes in a measurement of the phase with this inverse variance. Afterwards `phase` and
    /// `both`, times the weighted error, are the corrections.
    void measure(float weight) {
        const float kept = 1 / (1 + phase * weight);
        stretch -= both * both * weight * kept;
        both *= kept;
        phase *= kept;
    }
};

/// Finds the wander and the pulse lengths under which the track's timing is most likely. The
/// most common pulse keeps its length.
void fit_timing(const Track& track, double rate, Wander& wander, std::vector<float>& lengths);

}  // namespace tapsmith::dsp::recovery
