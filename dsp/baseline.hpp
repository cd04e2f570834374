#pragma once

#include <optional>
#include <vector>

#include "dsp/signal.hpp"

namespace tapsmith::dsp {

/// Removes DC, rumble and hum without shifting any phase. Unless `cutoff_hz` is given, it cuts as
/// low as the hum allows, since a higher cut bends long pulses. Returns the cutoff that it used.
/// The output is filled up with zeros to whole words.
double remove_baseline(const Signal& in, std::optional<float> cutoff_hz, std::vector<float>& out);

}  // namespace tapsmith::dsp
