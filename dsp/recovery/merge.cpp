#include "dsp/recovery/merge.hpp"

#include <cmath>

namespace tapsmith::dsp::recovery {
namespace {

constexpr double speed_reach_seconds = 5;  // Longer than the slowest wow.
// Neighbouring pieces of one format differ by less in speed, and in their ratio of lengths.
constexpr float most_wow = 0.2F;
constexpr float same_spread_share = 0.05F;
// A measured pulse reads well within this share of the way to the nearest other length.
constexpr float readable_offset = 0.22F;
// And within this share of its own length, or a reader would take it for a part of a split pulse.
constexpr float readable_jitter = 0.11F;
constexpr float lone_length_room = 0.35F;  // What a leader's pulse has instead, against its length.
constexpr std::size_t shortest_kept_run =
    400;  // Fewer pulses in a row could agree by luck or be a tone.
constexpr std::ptrdiff_t most_twin_slip = 2;
constexpr double joint_reach = piece_margin / 3;

bool touch(const Rereading& earlier, const Rereading& later) {
    return later.interval.from < earlier.interval.to + piece_margin;
}

/// The shortest length at the reading's mean speed.
float heard_shortest(const Rereading& reading) {
    return reading.stretch * *std::min_element(reading.lengths.begin(), reading.lengths.end());
}

/// Whether two readings could be of one format. A leader goes with any data of about its length.
bool are_alike(const Rereading& a, const Rereading& b) {
    const auto spread = [](const Rereading& reading) {
        const auto [shortest, longest] =
            std::minmax_element(reading.lengths.begin(), reading.lengths.end());
        return *longest / *shortest;
    };
    const auto near = [](float x, float y, float share) {
        return std::abs(x - y) < share * std::max(x, y);
    };
    return near(heard_shortest(a), heard_shortest(b), most_wow) &&
           (a.lengths.size() == 1 || b.lengths.size() == 1 ||
            near(spread(a), spread(b), same_spread_share));
}

/// The stretch that gives the reading the mean speed of its like around it, with no pause between.
float steady_stretch(std::size_t index, std::span<const Rereading> all) {
    const Rereading& reading = all[index];
    const auto joined = [&](std::size_t first) {
        return touch(all[first], all[first + 1]) && are_alike(all[first], all[first + 1]);
    };
    std::size_t first = index;
    std::size_t last = index;
    while (first > 0 && joined(first - 1)) --first;
    while (last + 1 < all.size() && joined(last)) ++last;

    double seconds = 0;
    double pulses = 0;
    for (const Rereading& other : all.subspan(first, last - first + 1)) {
        const double distance =
            std::abs(other.interval.from - reading.interval.from) / speed_reach_seconds;
        const double weight = other.interval.seconds() * std::max(1 - distance * distance, 0.0);
        seconds += weight;
        pulses += weight / heard_shortest(other);
    }
    return pulses > 0
               ? static_cast<float>(reading.stretch * seconds / pulses / heard_shortest(reading))
               : reading.stretch;
}

PulseTrain pulses_of(const Rereading& reading, float stretch) {
    PulseTrain pulses;
    const auto period = static_cast<float>(1 / reading.sound.rate);
    bool after_gap = true;
    for (const TrackPulse& pulse : reading.track.pulses) {
        if (!pulse.silent) {
            const float heard = pulse.end - pulse.start;
            const float length = period * stretch *
                                 (pulse.symbol == odd_symbol ? heard / pulse.stretch
                                                             : reading.lengths[pulse.symbol]);
            const double start = std::max(reading.sound.seconds_at(pulse.start),
                                          pulses.empty() ? 0 : pulses.back().start);
            pulses.push_back({start, length, length * (pulse.middle - pulse.start) / heard,
                              doubt_from_log_odds(pulse.log_odds), after_gap, true});
        }
        after_gap = pulse.silent;
    }
    return pulses;
}

/// In seconds.
float readable_error(const Rereading& reading, float stretch) {
    float room = lone_length_room * reading.lengths[0];
    std::vector<float> lengths = reading.lengths;
    std::sort(lengths.begin(), lengths.end());
    for (std::size_t i = 1; i < lengths.size(); ++i)
        room = std::min(i == 1 ? lengths[i] : room, lengths[i] - lengths[i - 1]);
    return readable_offset * room * stretch / static_cast<float>(reading.sound.rate);
}

std::size_t agreeing_run(PulseView a, PulseView b, float tolerance) {
    std::size_t count = 0;
    while (count < std::min(a.size(), b.size()) &&
           std::abs(a[count].length - b[count].length) <
               std::min(tolerance, readable_jitter * a[count].length) &&
           (count == 0 || !b[count].after_gap))
        ++count;
    return count;
}

/// Gives the recovered pulses their measured lengths back wherever those read the same.
void keep_measured_lengths(PulseTrain& pulses, PulseView measured, float tolerance) {
    for (std::size_t i = 0; i < pulses.size();) {
        const auto near = static_cast<std::ptrdiff_t>(
            first_from(measured, pulses[i].start - pulses[i].length / 2));
        std::size_t longest = 0;
        PulseView twins;
        for (std::ptrdiff_t first = std::max<std::ptrdiff_t>(near - most_twin_slip, 0);
             first <= std::min(near + most_twin_slip, std::ssize(measured)); ++first) {
            const std::size_t run =
                agreeing_run(PulseView(pulses).subspan(i), measured.subspan(first), tolerance);
            if (run > longest || (run == longest && first == near)) {
                longest = run;
                twins = measured.subspan(first, run);
            }
        }
        for (std::size_t k = 0; longest >= shortest_kept_run && k < longest; ++k) {
            Pulse& pulse = pulses[i + k];
            pulse = {pulse.start, twins[k].length, twins[k].low_half,
                     pulse.doubt, pulse.after_gap, false};
        }
        i += std::max<std::size_t>(longest, 1);
    }
}

/// Builds one train from readings that each take over at a joint.
class Relay {
public:
    explicit Relay(PulseView first) : current_(first) {}

    void hand_over(PulseView next, double seconds) {
        const Splicer::Cut cut = splicer_.cut(current_, next, seconds);
        write(cut.earlier_end);
        current_ = next.subspan(cut.later_begin);
        gap_ = cut.gap;
    }

    PulseTrain finish() {
        write(current_.size());
        return std::move(result_);
    }

private:
    void write(std::size_t count) {
        const std::size_t first = result_.size();
        result_.insert(result_.end(), current_.begin(), current_.begin() + count);
        if (count > 0) result_[first].after_gap = gap_;
        // Two readings' clocks differ a little, but searches by time need order.
        for (std::size_t i = std::max<std::size_t>(first, 1);
             i < result_.size() && result_[i].start < result_[i - 1].start; ++i)
            result_[i].start = result_[i - 1].start;
    }

    Splicer splicer_{joint_reach};
    PulseView current_;
    bool gap_ = true;
    PulseTrain result_;
};

}  // namespace

PulseTrain merge_readings(PulseView measured, std::span<const Rereading> readings) {
    std::vector<PulseTrain> trains;
    for (const Rereading& reading : readings) {
        const float stretch = steady_stretch(trains.size(), readings);
        keep_measured_lengths(trains.emplace_back(pulses_of(reading, stretch)), measured,
                              readable_error(reading, stretch));
    }

    Relay relay(measured);
    for (std::size_t i = 0; i < readings.size(); ++i) {
        // Measured pulses take over only outside the doubtful piece.
        const Interval interval = readings[i].interval;
        const bool follows = i > 0 && touch(readings[i - 1], readings[i]);
        relay.hand_over(trains[i], follows ? (readings[i - 1].interval.to + interval.from) / 2
                                           : interval.from - joint_reach);
        if (i + 1 == readings.size() || !touch(readings[i], readings[i + 1]))
            relay.hand_over(measured, interval.to + joint_reach);
    }
    return relay.finish();
}

}  // namespace tapsmith::dsp::recovery
