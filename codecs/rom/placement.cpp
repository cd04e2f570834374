#include "codecs/rom/placement.hpp"

#include <algorithm>
#include <cmath>

namespace tapsmith::codecs::rom {
namespace {

// The speed at a place is the mean of this many bytes, which evens out jitter.
constexpr std::size_t speed_bytes = 3;
// What the speed may do unseen inside a gap, on a steady deck and where too little shows it.
constexpr double steady_speed_error = 0.003;
constexpr double unseen_speed_error = 0.03;
// Wow that bends the speed beside a gap shifts its mean inside by a third of that at most.
constexpr double share_of_bend = 1.0 / 3;
// A count by time is sure when its error and its distance from a whole number are below this.
constexpr double sure_count_error = 0.28;
// Savers differ by this many bytes in the gap between the copies.
constexpr double gap_error = 2;

// In a match with the other copy, a byte that differs from the one before it counts 1, and a
// disagreement this much. Six such bytes do not match by chance.
constexpr int disagreement_score = -3;
constexpr int convincing_score = 6;
constexpr int decided_score = 48;
// A search of the whole block needs a longer match, and is slow enough to be rationed.
constexpr int convincing_score_anywhere = 20;
constexpr int searches_anywhere = 8;

constexpr std::int16_t no_value = -1;

/// A number of bytes, judged by time.
struct Distance {
    double bytes = 0;
    double error = 0;
};

/// The duration of a byte `skip` slots from one end of a run.
double byte_duration(const Run& run, bool at_end, std::size_t skip) {
    double sum = 0;
    for (std::size_t i = skip; i < skip + speed_bytes; ++i) {
        const std::size_t from_end = std::min(i, run.slots.size() - 1);
        sum += run.slots[at_end ? run.slots.size() - 1 - from_end : from_end].duration;
    }
    return sum / speed_bytes;
}

/// From the first slot of one run to the first of the next.
Distance distance_between(const Pulses& pulses, const Run& before, const Run& after) {
    const Slot& last = before.slots.back();
    const double cycles =
        pulses.cycles_in({last.pulse, after.begin()}) - last.lead + after.slots.front().lead;
    const double early = byte_duration(before, true, 0);
    const double late = byte_duration(after, false, 0);
    const double gap = 2 * cycles / (early + late);

    const double slope = (late - early) / (gap + speed_bytes);
    const double reach = std::max(gap, 2.0 * speed_bytes);
    double bend = 0;
    std::size_t seen = 0;
    for (std::size_t skip = speed_bytes; static_cast<double>(skip) <= reach; skip += speed_bytes) {
        const bool in_before = skip + speed_bytes <= before.slots.size();
        const bool in_after = skip + speed_bytes <= after.slots.size();
        if (!in_before && !in_after) break;
        const double trend = slope * static_cast<double>(skip);
        if (in_before)
            bend = std::max(bend, std::abs(byte_duration(before, true, skip) - (early - trend)));
        if (in_after)
            bend = std::max(bend, std::abs(byte_duration(after, false, skip) - (late + trend)));
        seen = skip;
    }
    const double unseen = 2.0 * seen < reach ? unseen_speed_error : steady_speed_error;
    return {static_cast<double>(before.slots.size()) - 1 + gap,
            gap * (unseen + share_of_bend * bend / early)};
}

struct Guess {
    bool repeat = false;
    Distance offset;
};

class Placer {
public:
    Placer(const Pulses& pulses, std::span<const Run> runs, std::optional<std::size_t> size)
        : runs_(runs),
          size_(size),
          places_(runs.size()),
          positions_(runs.size()),
          closings_(runs.size()) {
        for (std::size_t i = 1; i < runs.size(); ++i) {
            const Distance step = distance_between(pulses, runs[i - 1], runs[i]);
            positions_[i] = {positions_[i - 1].bytes + step.bytes,
                             positions_[i - 1].error + step.error};
            closings_[i] = closings_[i - 1] + (runs[i - 1].closed ? 1 : 0);
        }
    }

    std::vector<std::optional<Place>> place() {
        for (std::size_t i = 0; i < runs_.size(); ++i) {
            if (const std::optional<Countdown>& countdown = runs_[i].countdown)
                put(i, {countdown->repeat, -static_cast<std::ptrdiff_t>(countdown->payload_at)});
        }
        // Each run placed can give the next its place, in either copy.
        while (sweep(1) + sweep(-1) > 0 || place_by_end() || place_anywhere()) {
        }
        return std::move(places_);
    }

private:
    [[nodiscard]] std::ptrdiff_t length(std::size_t run) const {
        return static_cast<std::ptrdiff_t>(runs_[run].slots.size());
    }
    [[nodiscard]] std::ptrdiff_t limit() const {
        return static_cast<std::ptrdiff_t>(size_.value_or(most_payload)) + 1;
    }

    void put(std::size_t run, const Place& place) {
        places_[run] = place;
        const std::ptrdiff_t end =
            std::clamp<std::ptrdiff_t>(place.offset + length(run), 0, limit());
        if (std::ssize(known_) < end) known_.resize(end, no_value);
        for (std::ptrdiff_t at = std::max<std::ptrdiff_t>(place.offset, 0); at < end; ++at) {
            const Slot& slot = runs_[run].slots[at - place.offset];
            if (slot.is_sure() && known_[at] == no_value) known_[at] = slot.value;
        }
    }

    [[nodiscard]] int match(std::size_t run, std::ptrdiff_t offset) const {
        const std::vector<Slot>& slots = runs_[run].slots;
        const std::ptrdiff_t end = std::min(offset + length(run), std::ssize(known_));
        int score = 0;
        int last = no_value;
        for (std::ptrdiff_t at = std::max<std::ptrdiff_t>(offset, 0); at < end; ++at) {
            const Slot& slot = slots[at - offset];
            if (!slot.is_sure() || known_[at] == no_value) continue;
            score += slot.value != known_[at] ? disagreement_score : slot.value != last ? 1 : 0;
            last = slot.value;
            // A pattern that repeats matches in several places, until it ends.
            if (score < -decided_score) break;
            score = std::min(score, decided_score);
        }
        return score;
    }

    /// The one offset in [first, last] at which the run matches what is known.
    [[nodiscard]] std::optional<std::ptrdiff_t> only_match(std::size_t run, std::ptrdiff_t first,
                                                           std::ptrdiff_t last, int margin) const {
        std::ptrdiff_t best = 0;
        int best_score = 0;
        int second_score = 0;
        for (std::ptrdiff_t offset = std::max(first, -length(run));
             offset <= std::min(last, std::ssize(known_)); ++offset) {
            const int score = match(run, offset);
            second_score = std::max(second_score, std::min(score, best_score));
            if (score > best_score) best = offset;
            best_score = std::max(score, best_score);
            if (second_score == decided_score) break;
        }
        return best_score >= second_score + margin ? std::optional(best) : std::nullopt;
    }

    [[nodiscard]] std::optional<Guess> guess_from(std::size_t placed, std::size_t run) const {
        Guess guess{places_[placed]->repeat,
                    {places_[placed]->offset + positions_[run].bytes - positions_[placed].bytes,
                     std::abs(positions_[run].error - positions_[placed].error)}};
        const double middle = guess.offset.bytes + length(run) / 2.0;
        const bool in_other_copy = closings_[run] != closings_[placed] || middle > limit() ||
                                   middle < -static_cast<double>(countdown_size);
        if (!in_other_copy) return guess;
        if (!size_ || guess.repeat != (run < placed)) return std::nullopt;

        const Dialect dialect = dialect_of(runs_[run].shape.c16 ? Machine::c16 : Machine::c64);
        const double gap = (dialect.end_marker + (1 + dialect.gap) * dialect.timing.short_pulse) /
                           dialect.timing.byte();
        guess.offset.bytes += (guess.repeat ? 1 : -1) * (limit() + gap + countdown_size);
        guess.offset.error += gap_error;
        guess.repeat = !guess.repeat;
        return guess;
    }

    [[nodiscard]] std::optional<std::ptrdiff_t> offset_near(std::size_t run,
                                                            const Distance& guess) const {
        if (std::abs(guess.bytes) > 2 * most_payload) return std::nullopt;
        const auto nearest = static_cast<std::ptrdiff_t>(std::llround(guess.bytes));
        const auto reach =
            static_cast<std::ptrdiff_t>(std::min<double>(2 + 3 * guess.error, most_payload));
        if (const auto found = only_match(run, nearest - reach, nearest + reach, convincing_score))
            return found;
        const bool sure = std::max(guess.error, std::abs(guess.bytes - nearest)) < sure_count_error;
        const bool misses_end = size_ && runs_[run].closed && nearest + length(run) != limit();
        if (!sure || misses_end || match(run, nearest) < 2 * disagreement_score)
            return std::nullopt;
        return nearest;
    }

    /// Places what it can from the nearest placed run before (1) or after (-1).
    int sweep(int direction) {
        int count = 0;
        std::optional<std::size_t> placed;
        for (std::size_t step = 0; step < runs_.size(); ++step) {
            const std::size_t run = direction > 0 ? step : runs_.size() - 1 - step;
            const auto guess = placed && !places_[run] ? guess_from(*placed, run) : std::nullopt;
            if (const auto offset = guess ? offset_near(run, guess->offset) : std::nullopt) {
                put(run, {guess->repeat, *offset});
                ++count;
            }
            if (places_[run]) placed = run;
        }
        return count;
    }

    /// Which copy a run at `offset` is in, going by the order of the runs.
    [[nodiscard]] bool is_in_repeat(std::size_t run, std::ptrdiff_t offset) const {
        if (closings_[run] > 0) return true;
        if (closings_.back() > 0) return false;
        for (std::size_t other = run; other-- > 0;) {
            if (places_[other])
                return places_[other]->repeat || places_[other]->offset >= offset ||
                       places_[other]->offset + length(other) > offset;
        }
        for (std::size_t other = run + 1; other < runs_.size(); ++other) {
            if (places_[other])
                return places_[other]->repeat && places_[other]->offset >= offset + length(run);
        }
        return true;
    }

    bool place_by_end() {
        for (std::size_t run = 0; size_ && run < runs_.size(); ++run) {
            const std::ptrdiff_t offset = limit() - length(run);
            if (places_[run] || !runs_[run].closed ||
                offset < -static_cast<std::ptrdiff_t>(countdown_size) ||
                match(run, offset) < 2 * disagreement_score) {
                continue;
            }
            put(run, {is_in_repeat(run, offset), offset});
            return true;
        }
        return false;
    }

    /// For a splice or a long dropout, where time tells nothing.
    bool place_anywhere() {
        for (std::size_t run = 0; run < runs_.size() && searches_ < searches_anywhere; ++run) {
            if (places_[run] || length(run) < convincing_score_anywhere) continue;
            ++searches_;
            if (const auto offset =
                    only_match(run, -length(run), limit(), convincing_score_anywhere)) {
                put(run, {is_in_repeat(run, *offset), *offset});
                return true;
            }
        }
        return false;
    }

    std::span<const Run> runs_;
    std::optional<std::size_t> size_;
    std::vector<std::optional<Place>> places_;
    std::vector<Distance> positions_;  ///< From the first run.
    std::vector<int> closings_;        ///< How many copies have ended before each run.
    std::vector<std::int16_t> known_;  ///< The sure bytes of the runs placed so far.
    int searches_ = 0;
};

}  // namespace

std::vector<std::optional<Place>> place_runs(const Pulses& pulses, std::span<const Run> runs,
                                             std::optional<std::size_t> size) {
    return Placer(pulses, runs, size).place();
}

}  // namespace tapsmith::codecs::rom
