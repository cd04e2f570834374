#pragma once

#include <string>

#include "cli/command.hpp"

namespace tapsmith::cli {

/// What a command makes of each tape.
struct Product {
    std::string noun;    ///< Such as "TAP".
    std::string suffix;  ///< Such as ".tap".
    std::string advice;  ///< What else to do with several inputs than use -d; often empty.
};

/// Where the products go: to the one file of -o, into the folder of -d, or beside the inputs.
struct Destination {
    std::string output;
    std::string folder;

    /// One for each input. Throws UsageError.
    [[nodiscard]] Paths paths_for(const Paths& inputs, const Product& product) const;
};

}  // namespace tapsmith::cli
