#pragma once

#include "dsp/recovery/rereader.hpp"

namespace tapsmith::dsp::recovery {

/// The measured pulses, with the readings in place of those that do not read well. A recovered
/// pulse gets its symbol's length at the mean speed of the seconds around it, so wow is gone and
/// the timeline stays.
PulseTrain merge_readings(PulseView measured, std::span<const Rereading> readings);

}  // namespace tapsmith::dsp::recovery
