#include "cli/help.hpp"

#include <fmt/core.h>

#include "report/style.hpp"

namespace tapsmith::cli {
namespace {

std::string with_value(std::string name, const Option& option) {
    if (!option.value_name.empty()) name += ' ' + option.value_name;
    return name;
}

}  // namespace

std::string_view version() {
    return TAPSMITH_VERSION;
}

std::string full_spelling(const Option& option) {
    const std::string letter = option.letter != 0 ? fmt::format("-{}, ", option.letter) : "";
    return with_value(letter + "--" + option.name, option);
}

std::string short_spelling(const Option& option) {
    return with_value(option.letter != 0 ? std::string{'-', option.letter} : "--" + option.name,
                      option);
}

std::string synopsis_of(const Definition& definition) {
    std::string text = "tapsmith " + definition.name;
    const Operands& operands = definition.operands;
    if (!operands.name.empty()) text += ' ' + operands.name + (operands.many ? "..." : "");
    for (const Option& option : definition.options.all()) {
        if (option.required) text += ' ' + short_spelling(option);
    }
    return definition.options.all().empty() ? text : text + " [OPTIONS]";
}

std::string help_text(const Definition& definition) {
    std::string text = fmt::format("Usage: {}\n\n{}\nExamples:\n", synopsis_of(definition),
                                   report::wrapped("", definition.description));
    for (const Example& example : definition.examples) {
        text += fmt::format("  tapsmith {}\n{}", example.arguments,
                            report::wrapped("      ", example.purpose));
    }
    std::string group;
    for (const Option& option : definition.options.all()) {
        if (option.group != group) text += '\n' + (group = option.group) + ":\n";
        text += report::wrapped(fmt::format("  {:21} ", full_spelling(option)), option.help);
    }
    return text;
}

std::string overview_text() {
    std::string text = fmt::format(
        "tapsmith: {}\n\nUsage: tapsmith COMMAND [ARGUMENTS]\n\nCommands:\n", program_summary);
    for (const std::unique_ptr<Command>& command : all_commands()) {
        const Definition definition = command->define();
        text += fmt::format("  {:9} {}\n", definition.name, definition.summary);
    }
    return text +
           "\nExamples:\n  tapsmith digitize side-a.wav\n  tapsmith encode game.prg -o "
           "game.wav\n\n" +
           report::wrapped("", operands_note) + '\n' +
           report::wrapped("Exit status: ", statuses_note) +
           "\nSee 'tapsmith COMMAND --help' for options, and 'tapsmith --version'.\n";
}

}  // namespace tapsmith::cli
