#include "cli/destination.hpp"

#include <fmt/core.h>

#include "cli/batch.hpp"
#include "core/error.hpp"
#include "io/paths.hpp"

namespace tapsmith::cli {

Paths Destination::paths_for(const Paths& inputs, const Product& product) const {
    if (output.empty()) {
        if (folder.empty() && inputs == Paths{std::string(io::standard_stream)}) {
            throw UsageError(
                fmt::format("a pipe has no name to give the {}. Name it with -o", product.noun));
        }
        return outputs_for(inputs, folder, product.suffix);
    }
    if (!folder.empty()) throw UsageError("give -o or -d, not both");
    if (inputs.size() > 1) {
        throw UsageError(fmt::format("-o names one {}. Use -d for several tapes{}", product.noun,
                                     product.advice));
    }
    return {output};
}

}  // namespace tapsmith::cli
