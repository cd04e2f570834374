#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "core/bytes.hpp"
#include "core/error.hpp"

namespace tapsmith::test {

inline Bytes as_bytes(std::string_view text) {
    return {text.begin(), text.end()};
}

/// Equal to any text that contains `part`, so that a failed check shows the whole text.
struct Mentions {
    std::string part;

    friend bool operator==(const std::string& text, const Mentions& wanted) {
        return text.find(wanted.part) != std::string::npos;
    }
    friend std::ostream& operator<<(std::ostream& stream, const Mentions& wanted) {
        return stream << "text with \"" << wanted.part << '"';
    }
};

/// The message of the Error that `job` throws.
template <typename Job>
std::string error_of(const Job& job) {
    try {
        job();
    } catch (const Error& error) {
        return error.what();
    }
    return "(nothing was thrown)";
}

}  // namespace tapsmith::test
