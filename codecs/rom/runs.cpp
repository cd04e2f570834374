#include "codecs/rom/runs.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "codecs/rom/tracker.hpp"
#include "core/parallel.hpp"

namespace tapsmith::codecs::rom {
namespace {

// Three bytes in a row start a run. Looking for them this often finds the shortest copy, of eleven.
constexpr std::size_t seed_bytes = 3;
constexpr std::size_t probe_stride = 60;
// A marker is 1.3 times the longest pulse of a pair, or 1.15 in the wrong polarity. Two-level turbo
// data has nothing like it, and is dismissed by this alone.
constexpr float least_marker_prominence = 1.06F;
constexpr float most_seed_unevenness = 1.12F;
constexpr float most_seed_misfit = 0.36F;
// Where both polarities fit about equally, the usual one is likelier.
constexpr float inverted_handicap = 1.15F;
constexpr double convincing_sure_share = 0.75;
// From a VIC-20 at three times its speed to a C16 at a third of its own.
constexpr Cycles shortest_byte = 2500;
constexpr Cycles longest_byte = 45000;

// A table in a program can count down too, but hardly right after a dropout.
constexpr std::size_t least_countdown_bytes = 3;
constexpr std::size_t most_false_slots = 3;

// Pulses for one job: enough to dwarf the cost of a thread.
constexpr std::size_t section_size = 1 << 17;

bool has_markers(const Pulses& pulses, std::size_t at) {
    Cycles markers = 0;
    Cycles rivals = 0;
    Cycles least = longest_byte;
    Cycles most = 0;
    for (std::size_t byte = 0; byte < seed_bytes; ++byte) {
        const Cycles* lengths = &pulses.lengths[at + byte * pulses_per_byte];
        Cycles duration = lengths[0] + lengths[1] + lengths[pulses_per_byte - 1];
        Cycles rival = 0;
        for (std::size_t i = 2; i + 1 < pulses_per_byte; ++i) {
            duration += lengths[i];
            rival = std::max(rival, lengths[i]);
        }
        markers += std::max(lengths[0], lengths[1]);
        rivals += rival;
        if (markers < least_marker_prominence * rivals) return false;
        least = std::min(least, duration);
        most = std::max(most, duration);
    }
    return least > shortest_byte && most < longest_byte && most < most_seed_unevenness * least;
}

struct Seed {
    std::size_t pulse = 0;
    bool c16 = false;
    bool inverted = false;
    float misfit = std::numeric_limits<float>::infinity();
};

/// The pulse before a marker can be the `peak`, where it holds half of the long one.
Seed best_seed(const Pulses& pulses, std::size_t peak, bool inverted) {
    Seed best;
    for (const bool c16 : {false, true}) {
        const Shape shape(c16, inverted);
        for (const std::size_t at : {peak, peak + 1}) {
            float mean = 0;
            for (std::size_t byte = 0; byte < seed_bytes && mean < best.misfit; ++byte)
                mean += misfit(pulses, at + byte * pulses_per_byte, shape) / seed_bytes;
            if (mean < best.misfit) best = {at, c16, inverted, mean};
        }
    }
    return best;
}

Run run_from(const Pulses& pulses, PulseRange bounds, const Seed& seed) {
    Run run = track(pulses, bounds, seed.pulse, Shape(seed.c16, seed.inverted));
    read_closely(pulses, run.slots, run.shape);
    return run;
}

std::optional<Run> run_near(const Pulses& pulses, PulseRange bounds, std::size_t from) {
    const auto window = pulses.lengths.begin() + from;
    const std::size_t peak = from + (std::max_element(window, window + pulses_per_byte) - window);
    if (!has_markers(pulses, peak)) return std::nullopt;
    Seed seed = best_seed(pulses, peak, false);
    Seed rival = best_seed(pulses, peak, true);
    if (rival.misfit * inverted_handicap < seed.misfit) std::swap(seed, rival);
    if (seed.misfit > most_seed_misfit) return std::nullopt;

    // Three worn bytes can mislead about the polarity; a whole run cannot.
    Run run = run_from(pulses, bounds, seed);
    if (run.sure_bytes() >= convincing_sure_share * run.slots.size()) return run;
    Run other = run_from(pulses, bounds, rival);
    return other.sure_bytes() > run.sure_bytes() ? std::move(other) : std::move(run);
}

/// Whether the slots before `payload_at` count down to it, with one dissenter at most.
bool counts_down(const Run& run, const Countdown& countdown) {
    std::size_t agreeing = 0;
    std::size_t dissenting = 0;
    for (std::size_t i = 0; i < std::min(countdown.payload_at, run.slots.size()); ++i) {
        const std::size_t count = countdown.payload_at - i;
        const bool agrees = count <= countdown_size &&
                            run.slots[i].value == countdown_byte(count, countdown.repeat);
        if (agrees || run.slots[i].is_sure()) ++(agrees ? agreeing : dissenting);
    }
    return dissenting <= 1 && agreeing >= least_countdown_bytes * (1 + dissenting);
}

std::optional<Countdown> find_countdown(const Run& run) {
    for (std::size_t i = 0; i < std::min(run.slots.size(), countdown_size); ++i) {
        const std::uint8_t value = run.slots[i].value;
        const std::size_t count = value & ~first_copy_flag;
        if (count == 0 || count > countdown_size) continue;
        const Countdown countdown{(value & first_copy_flag) == 0, i + count};
        if (countdown.payload_at <= countdown_size + most_false_slots &&
            counts_down(run, countdown)) {
            return countdown;
        }
    }
    return std::nullopt;
}

/// Noise before a copy can pass for a byte or two.
void start_at_countdown(Run& run) {
    run.countdown = find_countdown(run);
    if (!run.countdown || run.countdown->payload_at <= countdown_size) return;
    run.slots.erase(run.slots.begin(),
                    run.slots.begin() + (run.countdown->payload_at - countdown_size));
    run.countdown->payload_at = countdown_size;
}

std::vector<Run> runs_in(const Pulses& pulses, PulseRange section) {
    std::vector<Run> runs;
    PulseRange free = section;
    constexpr std::size_t probe_reach = (seed_bytes + 1) * pulses_per_byte + 1;
    for (std::size_t at = section.begin; at + probe_reach <= section.end; at += probe_stride) {
        std::optional<Run> run = run_near(pulses, free, at);
        if (!run) continue;
        const bool is_real = run->sure_bytes() >= seed_bytes;
        // A short false start must not hide its bytes from a better one.
        if (is_real || run->slots.size() > countdown_size) free.begin = std::max(at, run->end);
        at = std::max(at + probe_stride, run->end) - probe_stride;
        if (!is_real) continue;
        start_at_countdown(*run);
        runs.push_back(std::move(*run));
    }
    return runs;
}

/// Cuts the tape at pauses that no run can cross, so that the parts can be read side by side.
std::vector<PulseRange> sections_of(const Pulses& pulses) {
    const auto is_barrier = [](Cycles length) {
        return length > most_bridged_bytes * longest_byte;
    };
    std::vector<PulseRange> sections;
    for (std::size_t begin = 0; begin < pulses.size(); begin = sections.back().end) {
        const auto from = pulses.lengths.begin() + std::min(begin + section_size, pulses.size());
        const std::size_t barrier =
            std::find_if(from, pulses.lengths.end(), is_barrier) - pulses.lengths.begin();
        sections.push_back({begin, std::min(barrier + 1, pulses.size())});
    }
    return sections;
}

}  // namespace

std::size_t Run::sure_bytes() const {
    return std::count_if(slots.begin(), slots.end(),
                         [](const Slot& slot) { return slot.is_sure(); });
}

Cycles Run::short_pulse() const {
    return shape.timing.short_pulse * slots.front().duration;
}

std::vector<Run> find_runs(const Pulses& pulses, unsigned threads) {
    const std::vector<PulseRange> sections = sections_of(pulses);
    std::vector<std::vector<Run>> found(sections.size());
    for_each_in_parallel(sections.size(), threads,
                         [&](std::size_t i) { found[i] = runs_in(pulses, sections[i]); });
    std::vector<Run> runs;
    for (std::vector<Run>& part : found)
        std::move(part.begin(), part.end(), std::back_inserter(runs));
    return runs;
}

}  // namespace tapsmith::codecs::rom
