#pragma once

#include "cli/command.hpp"

namespace tapsmith::cli {

/// Hands each option's value to its `set`, and returns the operands. Throws UsageError.
Paths parse_arguments(const Definition& definition, const std::vector<std::string>& arguments);

}  // namespace tapsmith::cli
