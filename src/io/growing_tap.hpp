#pragma once

#include <optional>

#include "core/pulses.hpp"
#include "io/platform/file.hpp"

namespace tapsmith::io {

/// A TAP that is whole after each addition. Failures are FileErrors.
class GrowingTap {
public:
    /// `file` is empty and can seek. `version` is as for `to_tap`.
    GrowingTap(File file, Clock clock, std::optional<int> version);

    void add(const Pulses& pulses);

private:
    void state_length();

    File file_;
    Clock clock_;
    std::optional<int> version_;
};

}  // namespace tapsmith::io
