#pragma once

#include <span>

#include "core/pulses.hpp"

namespace tapsmith::io {

/// Joins half-waves into pulses. No container says reliably which half comes first, so each stretch
/// between pauses is paired in the way that makes the two halves of its pulses most alike.
Pulses pair_half_waves(std::span<const Cycles> halves);

}  // namespace tapsmith::io
