#include "live/device.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace tapsmith::live {
namespace {

std::string_view noun_for(Direction direction) {
    return direction == Direction::input ? "input" : "output";
}

/// Keeps the devices that pass, unless none does.
template <typename Test>
void prefer(std::vector<Device>& devices, const Test& passes) {
    if (std::any_of(devices.begin(), devices.end(), passes))
        std::erase_if(devices, [&](const Device& device) { return !passes(device); });
}

std::vector<Device> matching(std::vector<Device> devices, const std::string& wanted) {
    const bool by_number = wanted.find_first_not_of("0123456789") == std::string::npos;
    const std::string part = lower_case(wanted);
    std::erase_if(devices, [&](const Device& device) {
        return by_number ? std::to_string(device.number) != wanted
                         : lower_case(device.name).find(part) == std::string::npos;
    });
    prefer(devices, [&](const Device& device) { return lower_case(device.name) == part; });
    return devices;
}

}  // namespace

std::string no_device_message(std::optional<Direction> direction) {
    return fmt::format(
        "no sound {} was found. Plug in a sound card, close programs that hold it, and on Linux "
        "check that you are in the group 'audio'. Without one, {}",
        direction ? noun_for(*direction) : "card",
        direction == Direction::output
            ? "write a WAV with 'tapsmith render' or 'tapsmith encode' and play it from a phone"
            : "record the tape with any recorder and give the file to 'tapsmith digitize'");
}

Device choose_device(std::span<const Device> devices, Direction direction,
                     const std::string& wanted) {
    std::vector<Device> able(devices.begin(), devices.end());
    std::erase_if(able, [&](const Device& device) { return device.port(direction).channels < 1; });
    if (able.empty()) throw Error(no_device_message(direction));
    std::vector<Device> usual = able;
    prefer(usual, [&](const Device& device) { return device.port(direction).is_default; });
    if (wanted.empty()) return usual.front();

    std::vector<Device> found = matching(able, wanted);
    // Windows lists each card once for each of its sound systems.
    prefer(found, [&](const Device& device) { return device.system == usual.front().system; });
    if (found.size() == 1) return found.front();
    if (found.empty()) {
        throw Error(fmt::format("there is no sound {} '{}'. See 'tapsmith devices'",
                                noun_for(direction), wanted));
    }
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const Device& device : found)
        names.push_back(fmt::format("{} ({})", device.number, device.name));
    throw Error(fmt::format("'{}' fits several sound {}s. Give one's number: {}", wanted,
                            noun_for(direction), joined(names)));
}

std::vector<int> rates_to_try(const Device& device, std::optional<int> wanted) {
    // Below this the shortest turbo pulses get too few samples.
    constexpr int lowest_good_rate = 44100;
    std::vector<int> rates;
    const auto add = [&rates](int rate) {
        if (std::find(rates.begin(), rates.end(), rate) == rates.end()) rates.push_back(rate);
    };
    if (wanted) add(*wanted);
    if (device.usual_rate >= lowest_good_rate) add(device.usual_rate);
    for (const int rate : {48000, 44100, 96000, 88200, 192000, 32000, 22050}) add(rate);
    add(device.usual_rate);
    return rates;
}

}  // namespace tapsmith::live
