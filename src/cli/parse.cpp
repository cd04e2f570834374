#include "cli/parse.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/help.hpp"
#include "core/error.hpp"

namespace tapsmith::cli {
namespace {

CLI::Option* declare(CLI::App& parser, const Option& option) {
    std::string names = "--" + option.name;
    if (option.letter != 0) names += {',', '-', option.letter};
    if (option.value_name.empty()) return parser.add_flag(names)->disable_flag_override();
    return parser.add_option(names)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void store(const Option& option, const std::vector<std::string>& values) {
    if (values.empty() && option.required) throw UsageError(short_spelling(option) + " is missing");
    if (values.size() > 1 && !option.repeatable && !option.value_name.empty()) {
        throw UsageError(fmt::format("--{} is given more than once", option.name));
    }
    for (const std::string& value : values) {
        try {
            // A forgotten value would swallow the next option.
            if (value.starts_with("--")) throw UsageError("a value");
            option.set(value);
        } catch (const UsageError& wanted) {
            throw UsageError(
                fmt::format("--{} takes {}, not '{}'", option.name, wanted.what(), value));
        }
    }
}

/// What CLI11 leaves over. As its positionals, names such as "[a,b]" would be split into lists.
Paths operands_among(const std::vector<std::string>& left_over, const Definition& definition) {
    std::vector<std::string> known;
    for (const Option& option : definition.options.all()) known.push_back("--" + option.name);
    for (const std::string& argument : left_over) {
        if (argument.size() < 2 || argument[0] != '-') continue;
        throw UsageError(fmt::format("{} has no option {}{}", definition.name, argument,
                                     suggestion(argument, known)));
    }
    return left_over;
}

void check_count(const Paths& given, const Definition& definition) {
    const Operands& wanted = definition.operands;
    if (given.empty() && !wanted.name.empty()) {
        throw UsageError(fmt::format("{} is missing, as in: tapsmith {}", wanted.name,
                                     definition.examples.at(0).arguments));
    }
    const std::size_t most = wanted.name.empty() ? 0 : 1;
    if (given.size() > most && !wanted.many) {
        throw UsageError(
            fmt::format("'{}' is one argument too many for {}", given[most], definition.name));
    }
    if (std::count(given.begin(), given.end(), "") > 0) throw UsageError("a file's name is empty");
    if (std::count(given.begin(), given.end(), "-") > 1) {
        throw UsageError("standard input (-) can be read only once");
    }
}

}  // namespace

Paths parse_arguments(const Definition& definition, const std::vector<std::string>& arguments) {
    CLI::App parser;
    parser.set_help_flag();
    parser.allow_extras()->allow_windows_style_options(false);
    std::vector<CLI::Option*> declared;
    for (const Option& option : definition.options.all())
        declared.push_back(declare(parser, option));

    const auto end_of_options = std::find(arguments.begin(), arguments.end(), "--");
    try {
        parser.parse(std::vector(std::make_reverse_iterator(end_of_options), arguments.rend()));
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
    Paths operands = operands_among(parser.remaining(), definition);
    if (end_of_options != arguments.end())
        operands.insert(operands.end(), end_of_options + 1, arguments.end());
    check_count(operands, definition);
    for (std::size_t i = 0; i < declared.size(); ++i)
        store(definition.options.all()[i], declared[i]->results());
    return operands;
}

}  // namespace tapsmith::cli
