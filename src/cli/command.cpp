#include "cli/command.hpp"

// Each command is a file in commands/ that defines NAME_command(), and a line here.
// clang-format off
#define TAPSMITH_COMMANDS(COMMAND) \
    COMMAND(digitize) \
    COMMAND(list) \
    COMMAND(extract) \
    COMMAND(restore) \
    COMMAND(report) \
    COMMAND(encode) \
    COMMAND(render) \
    COMMAND(record) \
    COMMAND(play) \
    COMMAND(monitor) \
    COMMAND(devices) \
    COMMAND(formats)
// clang-format on

namespace tapsmith::cli {

#define TAPSMITH_DECLARE(name) std::unique_ptr<Command> name##_command();
TAPSMITH_COMMANDS(TAPSMITH_DECLARE)

std::vector<std::unique_ptr<Command>> all_commands() {
    std::vector<std::unique_ptr<Command>> commands;
#define TAPSMITH_ADD(name) commands.push_back(name##_command());
    TAPSMITH_COMMANDS(TAPSMITH_ADD)
    return commands;
}

}  // namespace tapsmith::cli
