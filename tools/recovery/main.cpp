#include <string>
#include <vector>

#include "io/image.hpp"
#include "io/tap.hpp"
#include "tools/recovery/benchmarks.hpp"
#include "tools/wear/run_tool.hpp"

namespace tapsmith::benchmarks {
namespace {

void run(const std::vector<std::string>& arguments) {
    const auto number = [&](std::size_t index, std::uint64_t otherwise) {
        if (index >= arguments.size()) return otherwise;
        if (arguments[index].empty() || arguments[index].size() > 6 ||
            arguments[index].find_first_not_of("0123456789") != std::string::npos) {
            throw UsageError(arguments[index] + " is not a whole number under a million");
        }
        return static_cast<std::uint64_t>(std::stoul(arguments[index]));
    };
    const std::string what = arguments.empty() ? "" : arguments[0];
    if (what == "ladder") return run_ladder(number(1, 1));
    if (what == "verdicts") return run_verdicts(number(1, 2000), number(2, 1));
    throw UsageError("usage: tools/benchmark-recovery ladder [SEED] | verdicts [BLOCKS [SEED]]");
}

}  // namespace

Tape through_tap(const Tape& tape) {
    return io::parse_tap(io::to_tap(tape)).tape;
}

}  // namespace tapsmith::benchmarks

int main(int count, char** words) {
    return tapsmith::wear::run_tool(tapsmith::benchmarks::run, count, words);
}
