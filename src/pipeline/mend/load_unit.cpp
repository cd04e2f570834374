#include "pipeline/mend/load_unit.hpp"

#include <algorithm>

#include "codecs/rom/leader.hpp"
#include "codecs/rom/nominal.hpp"
#include "codecs/scan.hpp"

namespace tapsmith::pipeline {

Cycles LoadUnit::rom_short_pulse() const {
    if (repeat == nullptr) return 0;
    return static_cast<Cycles>(codecs::rom::dialect_of(*block).timing.short_pulse /
                               file->speed.value_or(1));
}

Pulses LoadUnit::nominal_body() const {
    Pulses pulses = codecs::nominal_body(*file, *block);
    if (repeat == nullptr) return pulses;
    const codecs::rom::Dialect dialect = codecs::rom::dialect_of(*block);
    pulses.add(codecs::nominal_pilot(*file, *repeat, 0));
    pulses.add(codecs::nominal_body(*file, *repeat));
    pulses.add(dialect.timing.short_pulse, 1 + dialect.trailer);
    return pulses;
}

std::vector<LoadUnit> load_units_of(const Pulses& pulses, const TapeFile& file) {
    std::vector<LoadUnit> units;
    if (file.format != codecs::rom::format_name) {
        for (const Block& block : file.blocks)
            units.push_back({&file, &block, nullptr, block.body});
        return units;
    }
    for (std::size_t i = 0; i + 1 < file.blocks.size(); i += 2) {
        const Block& first = file.blocks[i];
        const Block& repeat = file.blocks[i + 1];
        const std::size_t limit =
            i + 2 < file.blocks.size() ? file.blocks[i + 2].pilot.begin : file.range.end;
        const std::size_t room = std::max(limit, repeat.body.end) - repeat.body.end;
        LoadUnit unit{&file, &first, &repeat, {first.body.begin, repeat.body.end}};
        unit.body.end +=
            codecs::rom::count_shorts(pulses, unit.body.end, unit.rom_short_pulse(), room);
        units.push_back(unit);
    }
    return units;
}

}  // namespace tapsmith::pipeline
