#include "codecs/loaders/boot_file.hpp"

#include <algorithm>
#include <array>

#include "embedded/megasave_loader.hpp"
#include "embedded/ocean_new_loader.hpp"
#include "embedded/turbotape_loader.hpp"

namespace tapsmith::codecs::loaders {
namespace {

// Ocean New numbers its parts in one byte.
constexpr std::size_t longest_chain = 256;

// The formats' own thresholds, but for megasave-x5: its 506 leaves a fast tape too little room.
constexpr std::array<Loader, 5> loader_table{{
    {"turbotape", 263, 1, embedded::turbotape_loader},
    {"megasave", 263, longest_chain, embedded::megasave_loader},
    {"megasave-x7", 366, longest_chain, embedded::megasave_loader},
    {"megasave-x5", 496, longest_chain, embedded::megasave_loader},
    {"ocean-new", 636, longest_chain, embedded::ocean_new_loader},
}};

// From looking at the timer to its counting again: two instructions and the CIA's own delay.
constexpr Cycles timer_restart = 9;

// The layout of loader.asm.
constexpr std::size_t boot_data_end = 0x0304;
constexpr std::size_t header_spare_begin = 0x0351;
constexpr std::size_t settings_table = 0x0400;

constexpr std::uint16_t basic_ready = 0xA474;
constexpr std::size_t empty_basic_end = basic_start + 2;
constexpr std::size_t basic_memory_end = 0xA000;
constexpr std::uint8_t opcode_bit = 0x2C;
constexpr std::uint8_t opcode_sei = 0x78;

/// The bytes of a loader that can be changed, in the order of the table that ends loader.asm.
enum class Setting : std::uint8_t {
    timer_low,
    timer_high,
    basic_end_low,
    basic_end_high,
    relink_opcode,
    port,
    interrupts_opcode,
    entry_low,
    entry_high,
    address_check,
    last_part,
};

class LoaderImage {
public:
    explicit LoaderImage(ByteView image) : bytes_(image.begin(), image.end()) {}

    void set(Setting setting, std::size_t value) {
        const std::size_t entry = settings_table + 2 * static_cast<std::size_t>(setting);
        const std::size_t address = read_le(bytes_, entry - first_loader_address, 2);
        bytes_.at(address - first_loader_address) = static_cast<std::uint8_t>(value);
    }
    void set(Setting low, Setting high, std::size_t value) {
        set(low, value);
        set(high, value >> 8);
    }
    [[nodiscard]] Bytes between(std::size_t begin, std::size_t end) const {
        const ByteView part = ByteView(bytes_).subspan(begin - first_loader_address, end - begin);
        return {part.begin(), part.end()};
    }

private:
    Bytes bytes_;
};

/// Where BASIC's variables begin: after its program, or else after the parts in its memory.
std::size_t basic_end_after(std::span<const Program> parts) {
    if (const Program* basic = basic_part(parts)) return basic->end_address();
    std::size_t end = empty_basic_end;
    for (const Program& part : parts) {
        if (part.end_address() <= basic_memory_end) end = std::max(end, part.end_address());
    }
    return end;
}

std::uint8_t address_check_of(std::span<const Program> parts) {
    Bytes addresses;
    for (const Program& part : parts) {
        append_le(addresses, part.load_address, 2);
        append_le(addresses, part.end_address(), 2);
    }
    return xor_of(addresses);
}

/// Banks out as little as brings the RAM at `address` into view.
void uncover(LoaderImage& image, std::uint16_t address) {
    constexpr std::uint8_t without_basic = 0x36;
    constexpr std::uint8_t without_roms = 0x35;
    constexpr std::uint8_t only_ram = 0x34;
    if (address >= 0xD000) {
        image.set(Setting::port, address >= 0xE000 ? without_roms : only_ram);
        image.set(Setting::interrupts_opcode, opcode_sei);
    } else if (address >= 0xA000 && address < 0xC000) {
        image.set(Setting::port, without_basic);
    }
}

/// As assembled, a loader runs BASIC.
void jump_instead_of_run(LoaderImage& image, std::uint16_t address) {
    image.set(Setting::relink_opcode, opcode_bit);
    image.set(Setting::entry_low, Setting::entry_high, address);
}

}  // namespace

std::span<const Loader> all_loaders() {
    return loader_table;
}

const Loader* loader_for(std::string_view format) {
    for (const Loader& loader : loader_table) {
        if (loader.format == format) return &loader;
    }
    return nullptr;
}

const Program* basic_part(std::span<const Program> parts) {
    const auto last = std::find_if(parts.rbegin(), parts.rend(), [](const Program& part) {
        return part.load_address == basic_start;
    });
    return last == parts.rend() ? nullptr : &*last;
}

bool fills(std::span<const Program> parts, std::uint16_t address) {
    return std::any_of(parts.begin(), parts.end(), [&](const Program& part) {
        return part.load_address <= address && address < part.end_address();
    });
}

BootFile boot_file(const Loader& loader, std::span<const Program> parts,
                   std::optional<std::uint16_t> start_address) {
    LoaderImage image(loader.image);
    image.set(Setting::timer_low, Setting::timer_high,
              static_cast<std::size_t>(loader.threshold - timer_restart));
    image.set(Setting::basic_end_low, Setting::basic_end_high, basic_end_after(parts));
    image.set(Setting::address_check, address_check_of(parts));
    image.set(Setting::last_part, parts.size() - 1);

    const Program* basic = basic_part(parts);
    if (start_address) {
        jump_instead_of_run(image, *start_address);
        // An address that no part fills means the ROM's own code, such as a reset.
        if (fills(parts, *start_address)) uncover(image, *start_address);
    } else if (basic == nullptr) {
        jump_instead_of_run(image, basic_ready);
    }
    const Bytes& name = (basic != nullptr ? *basic : parts.front()).name;
    return {{name, false, first_loader_address, image.between(first_loader_address, boot_data_end)},
            image.between(header_spare_begin, last_loader_address + 1)};
}

}  // namespace tapsmith::codecs::loaders
