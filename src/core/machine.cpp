#include "core/machine.hpp"

#include <array>

namespace tapsmith {
namespace {

struct MachineFacts {
    std::string_view name;
    double pal_hertz;
    double ntsc_hertz;
};

constexpr std::array<MachineFacts, 6> machine_facts{{
    {"c64", 985248, 1022727},
    {"vic20", 1108405, 1022727},
    {"c16", 886724, 894886},
    {"pet", 1000000, 1000000},
    {"c500", 985248, 1022730},
    {"c600", 2000000, 2000000},
}};
constexpr double c64_pal_n_hertz = 1023440;

}  // namespace

double Clock::hertz() const {
    if (machine == Machine::c64 && video == Video::pal_n) return c64_pal_n_hertz;
    const MachineFacts& facts = machine_facts.at(static_cast<std::size_t>(machine));
    return video == Video::ntsc || video == Video::old_ntsc ? facts.ntsc_hertz : facts.pal_hertz;
}

std::string_view name_of(Machine machine) {
    return machine_facts.at(static_cast<std::size_t>(machine)).name;
}

std::string_view name_of(Video video) {
    constexpr std::array<std::string_view, 4> names{"pal", "ntsc", "old-ntsc", "pal-n"};
    return names.at(static_cast<std::size_t>(video));
}

}  // namespace tapsmith
