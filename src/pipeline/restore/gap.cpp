#include "pipeline/restore/gap.hpp"

#include <algorithm>
#include <cmath>

namespace tapsmith::pipeline {
namespace {

// Wow can make one take's gap this much longer than the other's; a few pulses come on top.
constexpr double span_tolerance = 0.2;
// Fewer trusted pulses than this, between strays, are not worth a change of take.
constexpr std::size_t least_clean_pulses = 16;
// Where the gap's lengths, and the edges at a join, agree within this share of a pulse, both decks
// ran steadily enough for time to count the pulses.
constexpr double steady_offset = 0.15;

/// One side on the gap's common time axis.
class Track {
public:
    Track(const GapSide& side, double start, double scale) : side_(side), edges_{start} {
        for (std::size_t i = side.range.begin; i < side.range.end; ++i) {
            edges_.push_back(edges_.back() + side.take->lengths()[i] * scale);
            if (side.take->notes[i].trust == no_trust) continue;
            if (clean_.empty() || clean_.back().end != i) clean_.push_back({i, i});
            ++clean_.back().end;
        }
        std::erase_if(clean_, [&](const PulseRange& run) {
            return run.size() < least_clean_pulses && run.begin != side.range.begin &&
                   run.end != side.range.end;
        });
    }

    [[nodiscard]] const std::vector<PulseRange>& clean() const { return clean_; }
    [[nodiscard]] PulseRange range() const { return side_.range; }
    [[nodiscard]] double time_of(std::size_t pulse) const {
        return edges_[pulse - side_.range.begin];
    }

    /// The pulse that starts nearest to `time`.
    [[nodiscard]] std::size_t pulse_at(double time) const {
        auto edge = std::lower_bound(edges_.begin(), edges_.end() - 1, time);
        if (edge != edges_.begin() && time - edge[-1] < *edge - time) --edge;
        return side_.range.begin + (edge - edges_.begin());
    }

    /// What is left, from `time` on, of the next run of trusted pulses.
    [[nodiscard]] std::optional<PulseRange> clean_from(double time) const {
        const std::size_t pulse = pulse_at(time);
        const auto run = std::partition_point(clean_.begin(), clean_.end(),
                                              [&](const PulseRange& r) { return r.end <= pulse; });
        if (run == clean_.end()) return std::nullopt;
        return PulseRange{std::max(run->begin, pulse), run->end};
    }

    [[nodiscard]] bool has_data(double begin, double end) const {
        return side_.marks->has_data({pulse_at(begin), pulse_at(end)});
    }

private:
    GapSide side_;
    std::vector<double> edges_;
    std::vector<PulseRange> clean_;
};

/// Data that both takes read cleanly at the same time would have matched, were it the same.
bool hold_different_things(const Track& base, const Track& other) {
    for (const PulseRange& run : base.clean()) {
        const double end = base.time_of(run.end);
        double time = base.time_of(run.begin);
        while (const std::optional<PulseRange> rival = other.clean_from(time)) {
            const double begin = std::max(time, other.time_of(rival->begin));
            if (begin >= end) break;
            time = other.time_of(rival->end);
            if (base.has_data(begin, std::min(time, end)) ||
                other.has_data(begin, std::min(time, end)))
                return true;
        }
    }
    return false;
}

/// Goes through the gap in time, and stays with one take for as long as its pulses are trusted.
class Mosaic {
public:
    Mosaic(const Track& base, const Track& other, double mismatch)
        : base_(base),
          other_(other),
          mismatch_(mismatch),
          time_(std::min(base.time_of(base.range().begin), other.time_of(other.range().begin))) {}

    std::vector<Piece> lay() {
        while (const std::optional<Piece> next = next_clean()) {
            const Track& track = track_of(next->from_other);
            const bool after_clean =
                !add_strays_until(track.time_of(next->range.begin), next->from_other);
            pieces_.push_back(*next);
            if (after_clean && pieces_.size() > 1) {
                const double pulse =
                    track.time_of(next->range.begin + 1) - track.time_of(next->range.begin);
                const double offset = std::abs(track.time_of(next->range.begin) - time_);
                pieces_.back().loose = std::max(offset, mismatch_) > steady_offset * pulse;
            }
            time_ = track.time_of(next->range.end);
        }
        const bool other_is_longer =
            other_.time_of(other_.range().end) > base_.time_of(base_.range().end) + 1;
        const Track& longer = track_of(other_is_longer);
        add_strays_until(longer.time_of(longer.range().end), other_is_longer);
        return std::move(pieces_);
    }

private:
    [[nodiscard]] const Track& track_of(bool other) const { return other ? other_ : base_; }

    /// The run that starts first; of two that are under way, the one that lasts longer.
    [[nodiscard]] std::optional<Piece> next_clean() const {
        const std::optional<PulseRange> own = base_.clean_from(time_);
        const std::optional<PulseRange> rival = other_.clean_from(time_);
        if (!own && !rival) return std::nullopt;
        bool from_other = !own;
        if (own && rival) {
            const bool own_now = own->begin == base_.pulse_at(time_) && is_now(base_, own->begin);
            const bool rival_now =
                rival->begin == other_.pulse_at(time_) && is_now(other_, rival->begin);
            from_other = own_now && rival_now
                             ? other_.time_of(rival->end) > base_.time_of(own->end) + 1
                             : other_.time_of(rival->begin) < base_.time_of(own->begin);
        }
        return Piece{from_other, from_other ? *rival : *own};
    }

    [[nodiscard]] bool is_now(const Track& track, std::size_t pulse) const {
        return track.time_of(pulse) - time_ < track.time_of(pulse + 1) - track.time_of(pulse);
    }

    /// What neither take has cleanly is kept from the one that goes on, so that a hole stays a
    /// hole.
    bool add_strays_until(double time, bool from_other) {
        const Track& track = track_of(from_other);
        const std::size_t end = track.pulse_at(time);
        std::size_t begin = std::min(track.pulse_at(time_), end);
        if (begin == end && end > track.range().begin && time - time_ > shortest_pause / 4) --begin;
        if (begin < end) pieces_.push_back({from_other, {begin, end}});
        return begin < end;
    }

    const Track& base_;
    const Track& other_;
    double mismatch_;
    double time_;
    std::vector<Piece> pieces_;
};

std::size_t trusted_pulses(const GapSide& side) {
    return std::count_if(side.take->notes.begin() + side.range.begin,
                         side.take->notes.begin() + side.range.end,
                         [](const Note& note) { return note.trust != no_trust; });
}

/// For a gap that one deck skipped, or stood still in.
bool other_has_more(const GapSide& base, const GapSide& other) {
    if (base.marks->has_data(base.range)) return false;
    return other.marks->has_data(other.range) || trusted_pulses(other) > trusted_pulses(base);
}

}  // namespace

std::vector<Piece> fill_gap(const GapSide& base, const GapSide& other, Tied tied) {
    const auto all_of = [&](bool from_other) {
        return std::vector<Piece>{{from_other, from_other ? other.range : base.range}};
    };
    const double own = base.cycles();
    const double rival = other.cycles();
    const bool spanned = tied == Tied::at_both_ends;
    if (base.range.empty() || other.range.empty() ||
        (spanned &&
         std::abs(own - rival) > span_tolerance * std::max(own, rival) + shortest_pause / 4)) {
        return all_of(other_has_more(base, other));
    }
    const Track base_track(base, tied == Tied::at_end ? -own : 0, 1);
    const Track other_track(other, tied == Tied::at_end ? -rival : 0,
                            other.scale * (spanned ? own / rival : 1));
    if (hold_different_things(base_track, other_track)) return all_of(other_has_more(base, other));
    if (spanned && trusted_pulses(base) == base.range.size()) return all_of(false);
    if (spanned && trusted_pulses(other) == other.range.size()) return all_of(true);
    return Mosaic(base_track, other_track, spanned ? std::abs(own - rival) : 0).lay();
}

}  // namespace tapsmith::pipeline
