#include "cli/program.hpp"
#include "io/platform/signals.hpp"

int main(int argc, char** argv) {
    tapsmith::io::handle_signals();
    return static_cast<int>(tapsmith::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc}));
}
