#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace tapsmith::cli {

/// Runs the command that the arguments name, and reports whatever goes wrong.
Status run(const std::vector<std::string>& arguments);

}  // namespace tapsmith::cli
