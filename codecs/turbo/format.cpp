#include "codecs/turbo/format.hpp"

#include <algorithm>

#include "codecs/turbo/turbo.hpp"

namespace tapsmith::codecs::turbo {
namespace {

std::string describe_check(const Format& format) {
    if (format.body.check == Check::none) return "none";
    const bool is_xor =
        format.body.check == Check::exclusive_or || format.body.check == Check::xor_and_pages;
    const bool by_page = format.body.piece != 0 || format.has_pages();
    return std::string(is_xor ? "XOR" : "sum") + (by_page ? " per page" : "");
}

int tap_units(Cycles length) {
    return static_cast<int>(length / cycles_per_tap_unit);
}

}  // namespace

bool Format::has(Role role) const {
    return std::any_of(header.begin(), header.end(),
                       [role](const Field& field) { return field.role == role; });
}

bool Format::is_writable() const {
    return (has(Role::load) || has(Role::last) || has(Role::page)) && !body.counts_filler;
}

std::uint8_t Format::bits_before_sync() const {
    return lead.is_steady() ? lead.pilot ^ 1U : in_time_order(lead.pilot, bits.order);
}

bool Format::has_pages() const {
    return has(Role::page) || layout.structure == Structure::page_blocks;
}

const Format* find_format(std::string_view name) {
    for (const Format& format : format_table()) {
        if (format.name == name) return &format;
    }
    return nullptr;
}

Format data_block_of(const Format& paired) {
    Format data = paired;
    data.layout.structure = Structure::described;
    data.lead.pilot_bits = paired.layout.data_pilot_bits;
    data.lead.sync.push_back(0);
    data.header.clear();
    return data;
}

std::vector<FormatInfo> formats() {
    std::vector<FormatInfo> rows;
    for (const Format& format : format_table()) {
        const auto [shorter, longer] = std::minmax(format.bits.zero, format.bits.one);
        rows.push_back({.name = std::string(format.name),
                        .title = std::string(format.title),
                        .pulses = {tap_units(shorter), tap_units(longer)},
                        .check = describe_check(format),
                        .writable = format.is_writable(),
                        .verified = std::string(format.verified)});
    }
    return rows;
}

}  // namespace tapsmith::codecs::turbo
