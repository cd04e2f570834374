#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace tapsmith::cli {

struct Option {
    std::string name;        ///< Without its dashes.
    std::string value_name;  ///< Empty for a flag. FILE and DIR complete as paths.
    std::string help;
    /// Stores the value. Throws UsageError saying what it should be, as in "a number from 1 to 9".
    std::function<void(const std::string&)> set;
    std::string group;
    std::vector<std::string> choices;  ///< For completion.
    char letter = 0;                   ///< Its short form, if it has one.
    bool required = false;
    bool repeatable = false;
};

/// The options of one command. Each method adds one, and returns it for changes until the next.
class Options {
public:
    /// The heading under which --help shows the options added from now on.
    void group(std::string title) { group_ = std::move(title); }

    Option& add(std::string name, std::string value_name, std::string help,
                std::function<void(const std::string&)> set);
    Option& flag(std::string name, bool& target, std::string help);
    Option& text(std::string name, std::string value_name, std::string& target, std::string help);

    /// `Number` says whether it must be whole. `target` may be an optional.
    template <typename Number, typename Target>
    Option& number(const std::string& name, const std::string& value_name, Target& target,
                   Number least, Number most, const std::string& help);

    template <typename Value, typename Target>
    Option& choice(const std::string& name, const std::string& value_name, Target& target,
                   std::vector<std::pair<std::string, Value>> choices, const std::string& help);

    [[nodiscard]] const std::vector<Option>& all() const { return options_; }

private:
    std::string group_ = "Options";
    std::vector<Option> options_;
};

// These throw UsageError as `Option::set` should.

double parse_number(const std::string& text, double least, double most, bool whole = false);
/// The index of `text` among `names`, in capitals or not.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& names);
/// `$C000`, `0xC000` or `49152`.
std::uint16_t parse_address(const std::string& text);

/// ". Did you mean 'list'?" if one of `names` is close to `typed`; else nothing.
std::string suggestion(const std::string& typed, const std::vector<std::string>& names);

template <typename Number, typename Target>
Option& Options::number(const std::string& name, const std::string& value_name, Target& target,
                        Number least, Number most, const std::string& help) {
    return add(name, value_name, help, [&target, least, most](const std::string& value) {
        target = static_cast<Number>(parse_number(value, least, most, std::is_integral_v<Number>));
    });
}

template <typename Value, typename Target>
Option& Options::choice(const std::string& name, const std::string& value_name, Target& target,
                        std::vector<std::pair<std::string, Value>> choices,
                        const std::string& help) {
    std::vector<std::string> names;
    names.reserve(choices.size());
    for (const auto& named : choices) names.push_back(named.first);
    Option& option =
        add(name, value_name, help, [&target, choices, names](const std::string& value) {
            target = choices[parse_choice(value, names)].second;
        });
    option.choices = names;
    return option;
}

}  // namespace tapsmith::cli
