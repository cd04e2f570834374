#pragma once

#include <string>
#include <vector>

#include "core/recording.hpp"

namespace tapsmith::report {

struct Advice {
    std::string code;  ///< A lasting name for scripts, such as "clipped".
    std::string text;  ///< Whole sentences: what is wrong and what to try.
};

/// What the user should know or try next, the most pressing first. Nothing for a healthy tape.
std::vector<Advice> advice_for(const Reading& reading);

}  // namespace tapsmith::report
