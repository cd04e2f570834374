#pragma once

#include <vector>

#include "dsp/pulse_train.hpp"
#include "dsp/recovery/schedule.hpp"

namespace tapsmith::dsp::recovery {

/// A piece as the sequence decoder read it.
struct Rereading {
    Interval interval;  ///< Without the margins.
    Signal sound;       ///< What the track's times count from; its samples are not kept.
    Track track;
    std::vector<float> lengths;
    float stretch = 1;  ///< The mean.
};

/// Reads the doubtful pieces of one passage as sequences. Returns, in order of time, those that
/// this explains better than their measured pulses do.
std::vector<Rereading> reread(const Signal& sound, std::span<const Interval> doubtful,
                              PulseView measured, Learner& learner, LessonBoard::Seat& seat);

}  // namespace tapsmith::dsp::recovery
