#include "codecs/encode.hpp"

#include <fmt/core.h>

#include "codecs/encoding/addresses.hpp"
#include "codecs/encoding/pause.hpp"
#include "codecs/encoding/rom_tape.hpp"
#include "codecs/encoding/turbo_tape.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace tapsmith::codecs {
namespace {

constexpr std::size_t longest_name = 16;
// The last pulse needs an edge to end it, and players fade or cut the last moments of a file.
constexpr double closing_pause_seconds = 0.5;

void check_fits_memory(const Program& program) {
    if (program.sequential) return;
    if (program.data.empty()) {
        throw Error(fmt::format("{} is too short: it has a load address but no data",
                                encoding::describe(program)));
    }
    if (program.end_address() > encoding::end_of_memory) {
        throw Error(fmt::format("{} runs past $FFFF by {}; check that it is a PRG",
                                encoding::describe(program),
                                counted(program.end_address() - encoding::end_of_memory, "byte")));
    }
}

}  // namespace

Encoded encode(std::span<const Program> programs, const EncodeOptions& options) {
    if (programs.empty()) throw UsageError("there is no program to encode");
    Encoded encoded;
    encoded.tape.clock = options.clock;
    for (const Program& program : programs) {
        check_fits_memory(program);
        if (program.name.size() > longest_name) {
            encoded.warnings.push_back(fmt::format("the name of {} is cut to {} characters",
                                                   encoding::describe(program), longest_name));
        }
    }
    if (options.format == "rom") {
        encoding::add_rom_files(encoded, programs, options);
    } else {
        encoding::add_turbo_files(encoded, programs, options);
    }
    encoding::end_in_pause(encoded.tape, closing_pause_seconds);
    return encoded;
}

}  // namespace tapsmith::codecs
