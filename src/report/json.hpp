#pragma once

#include <span>
#include <string>

#include "report/listing.hpp"

// What `list --json` prints. Scripts rely on it: keys may be added, but none changes or goes.
namespace tapsmith::report {

/// The object for one tape.
std::string tape_json(const NamedReading& tape);

/// The object, with the same keys, for a tape that could not be read.
std::string failure_json(const TapeOutcome& outcome);

/// The whole document around those objects, in ASCII.
std::string document_json(std::span<const std::string> tapes);

}  // namespace tapsmith::report
