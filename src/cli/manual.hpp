#pragma once

#include <string>

// What is installed beside the program, made from the definitions of the commands.
namespace tapsmith::cli {

/// tapsmith(1), in roff.
std::string man_page();

std::string bash_completion();

}  // namespace tapsmith::cli
