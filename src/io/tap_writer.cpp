#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/input.hpp"
#include "io/tap.hpp"

namespace tapsmith::io {
namespace {

constexpr int most_units = 255;
/// From here on, a length rounds to more than a byte holds.
constexpr Cycles shortest_long_entry = (most_units + 0.5F) * cycles_per_tap_unit;

/// About a fifth of a second. A shorter silence may be a dropout inside a block, whose length tells
/// a reader how many bytes were lost, so it must not make up for the rounding of other pulses.
constexpr Cycles shortest_elastic_pause = 200'000;

int nearest_units(Cycles length) {
    // Adding and taking away 2^23 rounds in a way that vectorizes; ties go to even, without bias.
    constexpr float integers_only = 1 << 23;
    const float units = length / cycles_per_tap_unit + integers_only - integers_only;
    return static_cast<int>(units);
}

/// Writes the data of a TAP, and keeps count of the time that rounding has taken from it.
class TapData {
public:
    TapData(Bytes& file, int version) : file_(&file), version_(version) {}

    void add_full_waves(const Pulses& pulses) {
        const std::vector<Cycles>& lengths = pulses.lengths;
        for (std::size_t begin = 0; begin < lengths.size();) {
            // In pieces, so that the three passes over each stay in the cache.
            constexpr std::size_t piece_size = 4096;
            const std::size_t limit = std::min(begin + piece_size, lengths.size());
            std::size_t end = begin;
            while (end < limit && lengths[end] < shortest_long_entry) ++end;
            owed_ += pulses.cycles_in({begin, end});
            add_short_entries({lengths.data() + begin, end - begin});
            if (end < limit) add_long(lengths[end++]);
            begin = end;
        }
    }

    void add_half_waves(const Pulses& pulses) {
        for (std::size_t i = 0; i < pulses.size(); ++i) {
            const Cycles length = pulses.lengths[i];
            owed_ += length;
            // The second half takes up the first's rounding, so the whole is to the nearest unit.
            const Cycles rest = length - add_entry(pulses.low_half(i));
            if (length >= shortest_elastic_pause && rest >= shortest_long_entry) {
                add_pause(rest);
            } else if (length >= 2 * shortest_long_entry) {
                add_entry(rest);
            } else {
                add_entry(nearest_units(length) * cycles_per_tap_unit - (length - rest));
            }
        }
    }

    /// Settles what is owed after the last pause: with the pauses before, from the last backwards,
    /// or if there is no room in them, with one more.
    void finish() {
        std::reverse(pauses_.begin(), pauses_.end());
        for (const Pause& pause : pauses_) {
            const double written = read_le(*file_, pause.offset, 3);
            const std::uint32_t cycles = fitted(written + owed_, pause.wanted);
            owed_ -= cycles - written;
            for (int i = 0; i < 3; ++i) (*file_)[pause.offset + i] = cycles >> 8 * i;
        }
        while (owed_ >= (version_ == 0 ? version_0_pause_cycles : 2 * shortest_pause)) {
            if (version_ == 2) add_entry(shortest_pause);
            add_pause(shortest_pause);
        }
    }

private:
    struct Pause {
        std::size_t offset;
        Cycles wanted;
    };

    /// A pause stays a pause, and keeps half of its length, since a motor may need it to start.
    static std::uint32_t fitted(double cycles, Cycles wanted) {
        const double least = std::clamp(wanted / 2, shortest_pause, longest_pulse);
        return std::lround(std::clamp<double>(cycles, least, longest_pulse));
    }

    void add_short_entries(std::span<const Cycles> lengths) {
        file_->resize(file_->size() + lengths.size());
        const std::span<std::uint8_t> entries = std::span(*file_).last(lengths.size());
        std::transform(lengths.begin(), lengths.end(), entries.begin(),
                       [](Cycles length) { return std::max(nearest_units(length), 1); });
        owed_ -= double{cycles_per_tap_unit} * std::accumulate(entries.begin(), entries.end(), 0);
    }

    void add_long(Cycles length) {
        owed_ += length;
        if (length >= shortest_elastic_pause) {
            add_pause(length);
        } else if (length >= shortest_pause && version_ == 0) {
            add_zeros(length);
        } else {
            add_entry(length);
        }
    }

    /// Returns the length as written.
    Cycles add_entry(Cycles length) {
        if (length >= shortest_long_entry && version_ > 0) {
            return add_long_entry(std::lround(std::min(length, longest_pulse)));
        }
        const int units = std::clamp(nearest_units(length), 1, most_units);
        file_->push_back(units);
        owed_ -= units * cycles_per_tap_unit;
        return units * cycles_per_tap_unit;
    }

    Cycles add_long_entry(std::uint32_t cycles) {
        append_le(*file_, cycles << 8, 4);
        owed_ -= cycles;
        return cycles;
    }

    void add_zeros(double cycles) {
        const long zeros = std::max(std::lround(cycles / version_0_pause_cycles), 1L);
        file_->resize(file_->size() + zeros);
        owed_ -= zeros * version_0_pause_cycles;
    }

    void add_pause(Cycles wanted) {
        const std::uint32_t cycles = fitted(owed_, wanted);
        if (version_ == 0) {
            add_zeros(cycles);
        } else {
            pauses_.push_back({file_->size() + 1, wanted});
            add_long_entry(cycles);
        }
    }

    Bytes* file_;
    int version_;
    double owed_ = 0;  ///< Cycles of the tape so far, less cycles written.
    std::vector<Pause> pauses_;
};

}  // namespace

Bytes to_tap(const Tape& tape, std::optional<int> version) {
    const bool c16 = tape.clock.machine == Machine::c16;
    const int chosen = version.value_or(c16 ? 2 : 1);
    Bytes file;
    // Long entries are few; the spare part is never touched.
    file.reserve(tap_header_size + tape.pulses.size() * (chosen == 2 ? 9 : 5) / 4);
    append_text(file, c16 ? c16_tap_signature : c64_tap_signature);
    file.push_back(chosen);
    file.push_back(static_cast<std::uint8_t>(tape.clock.machine));
    file.push_back(static_cast<std::uint8_t>(tape.clock.video));
    file.resize(tap_header_size);

    TapData data(file, chosen);
    if (chosen == 2) {
        data.add_half_waves(tape.pulses);
    } else {
        data.add_full_waves(tape.pulses);
    }
    data.finish();

    Bytes length;
    append_le(length, file.size() - tap_header_size, 4);
    std::copy(length.begin(), length.end(), file.begin() + tap_length_offset);
    return file;
}

}  // namespace tapsmith::io
