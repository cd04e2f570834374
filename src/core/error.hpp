#pragma once

#include <stdexcept>

namespace tapsmith {

/// A failure that ends a job. The message names the file, the cause and what to try.
/// Damage on a tape is a result, never an Error.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The command line asks for something that cannot be meant.
class UsageError : public Error {
public:
    using Error::Error;
};

}  // namespace tapsmith
