#pragma once

#include <cstdio>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace tapsmith::wear {

/// The `main` of a development tool: exit status 2 for wrong usage and 1 for a failure.
inline int run_tool(void (*run)(const std::vector<std::string>&), int count, char** words) {
    try {
        run({words + 1, words + count});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return dynamic_cast<const UsageError*>(&error) != nullptr ? 2 : 1;
    }
}

}  // namespace tapsmith::wear
