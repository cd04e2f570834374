#pragma once

#include <optional>
#include <string>

#include "core/contents.hpp"

namespace tapsmith::report {

/// The program as LIST shows it, in UTF-8 without control codes: those appear as `{CLR}` or
/// `{$A1}`. Nothing if it is not BASIC. A C16 has the keywords of BASIC 3.5, all others those
/// of 2.0.
std::optional<std::string> basic_listing(const TapeFile& file, Machine machine);

}  // namespace tapsmith::report
