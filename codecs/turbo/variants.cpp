#include "codecs/turbo/variants.hpp"

#include <array>

#include "codecs/turbo/pilot.hpp"

namespace tapsmith::codecs::turbo {
namespace {

// Most boot files load here, so that they run on over the BASIC vectors and start by themselves.
constexpr std::uint16_t autostart_address = 0x02A7;

Format with_lead(Format format, std::uint8_t pilot, Bytes sync) {
    format.lead.pilot = pilot;
    format.lead.sync = std::move(sync);
    return format;
}

/// Rack-It starts its check from $80 on the tapes that have the lowest bit first.
std::vector<Format> rack_it_layouts() {
    std::vector<Format> layouts;
    for (const std::string_view name : {"rack-it", "rack-it-plain"}) {
        layouts.insert(layouts.end(), 2, *find_format(name));
        layouts.back().bits.order = BitOrder::lsb_first;
        layouts.back().body.seed = 0x80;
    }
    return layouts;
}

std::vector<Format> known_variants() {
    std::vector<Format> all;
    for (const Format& format : format_table()) {
        if (!format.name.starts_with("rack-it") && !format.lead.mirrored) all.push_back(format);
        if (format.layout.structure == Structure::paired) all.push_back(data_block_of(format));
    }
    for (const Format& layout : formats_with_any_lead()) {
        all.push_back(with_lead(layout, 0x25, {0x3D}));
        all.push_back(with_lead(layout, 0xDE, {0x14}));
        all.push_back(with_lead(layout, 0x97, {0x1B}));
    }
    const Format& snakeload = *find_format("snakeload-51");
    all.push_back(with_lead(snakeload, 0, {0x85, 0x8C, 0x8C, 0x85, 0x88, 0x83, 0x89, 0x8D}));
    all.push_back(with_lead(snakeload, 0, {0xC8, 0xC3, 0xD4, 0xC9, 0xD2, 0xC4, 0xCC, 0xC5}));
    for (const std::size_t name_size : {1, 4}) {
        all.push_back(*find_format("tdi-2"));
        all.back().header.back().size = name_size;
    }
    return all;
}

bool autostarts_up_to(const TapeFile& boot, std::size_t end) {
    return boot.load_address == autostart_address && autostart_address + boot.data.size() == end;
}

std::optional<int> number_in(const TapeFile& boot, BootPlace place) {
    const Bytes& bytes = place.in_header ? boot.header : boot.data;
    if (std::max(place.low, place.high) >= bytes.size()) return std::nullopt;
    return bytes[place.low] | bytes[place.high] << 8;
}

std::optional<int> threshold_in(const TapeFile& boot, const Format& format) {
    // WAV-PRG's loader.
    if (format.name.starts_with("turbotape") && autostarts_up_to(boot, 0x030A)) {
        return number_in(boot, {true, 0x32, 0x37});
    }
    // Freeload's, which counts down from further up.
    if (format.lead.sync == find_format("freeload")->lead.sync && autostarts_up_to(boot, 0x0334)) {
        const int timer = number_in(boot, {false, 0x0E, 0x13}).value_or(0);
        return timer - (timer > 0x600 ? 0x600 : 0x200);
    }
    return std::nullopt;
}

bool divides_well(Levels levels, Cycles threshold) {
    constexpr float farthest_from_middle = 0.3F;
    return std::abs(threshold - levels.middle()) < farthest_from_middle * levels.gap();
}

Bits with_levels(Bits bits, Levels levels, Cycles threshold) {
    bits.zero = std::round(levels.shorter);
    bits.one = std::round(levels.longer);
    bits.threshold = threshold;
    return bits;
}

}  // namespace

std::uint8_t pattern_of(const Format& format) {
    if (format.lead.is_steady()) return 0;
    return lowest_turn(in_time_order(format.lead.pilot, format.bits.order));
}

std::span<const Format> formats_with_pilot(std::uint8_t pattern) {
    using Index = std::array<std::vector<Format>, 256>;
    static const Index index = [] {
        Index by_pattern;
        for (Format& format : known_variants()) {
            by_pattern[pattern_of(format)].push_back(std::move(format));
        }
        return by_pattern;
    }();
    return index[pattern];
}

std::span<const Format> formats_with_any_lead() {
    static const std::vector<Format> layouts = rack_it_layouts();
    return layouts;
}

std::span<const Format> formats_with_mirrored_sync() {
    static const std::vector<Format> rows = [] {
        std::vector<Format> mirrored = format_table();
        std::erase_if(mirrored, [](const Format& format) { return !format.lead.mirrored; });
        return mirrored;
    }();
    return rows;
}

std::optional<Format> format_named_by(const TapeFile& boot) {
    // The loader lies masked in the header: a rotate instruction, then the pilot and the sync.
    constexpr std::uint8_t mask = 0x59;
    constexpr std::uint8_t rotate_left = 0x26;
    constexpr std::uint8_t rotate_right = 0x66;
    constexpr std::size_t pilot_distance = 5;
    constexpr std::size_t sync_distance = 16;
    constexpr std::size_t usual_place = 0x83;
    // The variants, a byte to either side, put a flag and a start address behind the data.
    constexpr std::size_t variant_tail_bits = 24;
    if (!autostarts_up_to(boot, 0x030C)) return std::nullopt;
    for (const std::size_t place : {usual_place, usual_place - 1, usual_place + 1}) {
        if (place + sync_distance >= boot.header.size()) break;
        const auto plain = [&](std::size_t distance) {
            return static_cast<std::uint8_t>(boot.header[place + distance] ^ mask);
        };
        if (plain(0) != rotate_left && plain(0) != rotate_right) continue;
        Format burner =
            with_lead(*find_format("burner"), plain(pilot_distance), {plain(sync_distance)});
        burner.bits.order = plain(0) == rotate_left ? BitOrder::msb_first : BitOrder::lsb_first;
        if (place != usual_place) burner.tail.slack += variant_tail_bits;
        if (!burner.lead.is_steady()) return burner;
    }
    return std::nullopt;
}

std::optional<Header> header_in_boot(const Format& format, const TapeFile& boot) {
    const auto number_at = [&](const std::optional<BootPlace>& place) {
        return place ? number_in(boot, *place) : std::nullopt;
    };
    const std::optional<int> load = number_at(format.layout.boot_load);
    if (!load) return std::nullopt;
    const std::size_t pages = number_at(format.layout.boot_pages).value_or(0) & 0xFF;
    const int end = number_at(format.layout.boot_end).value_or(*load + pages * page_size);
    if (end <= *load || end > static_cast<int>(memory_size)) return std::nullopt;
    Header header;
    header.load = static_cast<std::uint16_t>(*load);
    header.size = end - *load;
    header.name = boot.name;
    return header;
}

Levels nominal_levels(const Format& format) {
    return {std::min(format.bits.zero, format.bits.one),
            std::max(format.bits.zero, format.bits.one)};
}

Bits bits_on_tape(const Format& format, Levels measured, const TapeFile* boot) {
    // No deck is so far off: the saver chose other lengths.
    constexpr float widest_deck_error = 1.3F;
    const Levels nominal = nominal_levels(format);
    const auto is_near = [&](Cycles middle) {
        return std::abs(std::log(measured.middle() / middle)) < std::log(widest_deck_error);
    };
    const auto named =
        static_cast<Cycles>(boot != nullptr ? threshold_in(*boot, format).value_or(0) : 0);
    if (named > 0 && is_near(named)) {
        const bool as_usual = divides_well(nominal, named);
        return with_levels(format.bits,
                           as_usual ? nominal : nominal.times(named / nominal.middle()), named);
    }
    if (format.bits.any_speed && !is_near(nominal.middle())) {
        return with_levels(format.bits, measured, measured.middle());
    }
    return format.bits;
}

}  // namespace tapsmith::codecs::turbo
