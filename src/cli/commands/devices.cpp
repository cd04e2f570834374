#include "cli/command.hpp"
#include "cli/live/displays.hpp"
#include "cli/live/sound_card.hpp"
#include "core/error.hpp"

namespace tapsmith::cli {
namespace {

class DevicesCommand final : public Command {
public:
    Definition define() override {
        return {.name = "devices",
                .summary = "List the sound cards' inputs and outputs",
                .description =
                    "Lists what record, monitor and play can use. Their --device takes a number "
                    "from this list, or part of a name. Numbers change as devices come and go.",
                .examples = {{"devices", "See whether the USB deck is there, and its name."}}};
    }

    Status run(const Paths& /*operands*/, Console& console) override {
        const std::vector<live::Device> devices = start_sound_system()->devices();
        if (devices.empty()) throw Error(live::no_device_message());
        console.print(devices_text(devices, console.style()));
        return Status::done;
    }
};

}  // namespace

std::unique_ptr<Command> devices_command() {
    return std::make_unique<DevicesCommand>();
}

}  // namespace tapsmith::cli
