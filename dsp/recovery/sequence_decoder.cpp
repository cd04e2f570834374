#include "dsp/recovery/sequence_decoder.hpp"

#include <cmath>
#include <limits>

#include "dsp/recovery/survivor.hpp"

namespace tapsmith::dsp::recovery {
namespace {

// All costs are negative log-likelihoods, in nats.
constexpr float beam_cost = 20;  // Beyond what a Doubt can tell.

// An odd pulse is rare. Only sequences near the best try one, and its length is known roughly.
constexpr float odd_pulse_cost = 24;
constexpr float odd_pulse_parent_cost = 8;
constexpr float odd_phase_variance = 0.1F;
// A sequence that is dropped for lack of room would most likely have fallen further behind.
constexpr float dropped_handicap = 4;

// Sequences with the same last symbols at the same time have the same future.
constexpr std::uint32_t merging_history = (1U << 4 * Alphabet::symbol_bits) - 1;
constexpr float merging_share = 0.25F;  // Of the shortest pulse.

constexpr std::size_t challenge_interval = 24;  // Steps: time for the last one to prove itself.
constexpr float challenge_cost = 6;
constexpr float least_challenge = 0.07F;  // The tracker gets nearer speeds by itself.
// Sequences set out with a made-up past, and are judged mildly at first.
constexpr float starting_steps = 64;

constexpr float noise_memory = 1.0F / 32;  // For each step: about 6 ms, quicker than a dropout.
constexpr float noise_tolerance = 1.4F;    // So short a mean strays this far by chance.
constexpr float least_noise_share =
    0.05F;                            // In a dropout, noise that comes with the signal is gone.
constexpr float click_variances = 4;  // No step of noise alone is likely to have more.

class Search {
public:
    Search(const Equalized& sound, const Alphabet& alphabet, const Wander& wander,
           std::size_t width)
        : sound_(&sound),
          alphabet_(&alphabet),
          wander_(wander),
          width_(width),
          shortest_(alphabet.shortest()),
          tracker_(wander, shortest_),
          noise_(sound.noise_variance) {}

    Track run() {
        start();
        for (std::size_t step = 0; (step + 1) * step_size <= sound_->samples.size(); ++step) {
            now_ = static_cast<float>(step * step_size);
            // A very short pulse may begin and end within one step.
            while (std::any_of(beam_.begin(), beam_.end(),
                               [&](const Survivor& survivor) { return is_due(survivor); }))
                branch();
            listen(step);
            prune();
            if (step % challenge_interval == challenge_interval - 1)
                challenge(step / challenge_interval);
        }
        const Survivor& best =
            *std::min_element(beam_.begin(), beam_.end(),
                              [](const Survivor& a, const Survivor& b) { return a.cost < b.cost; });
        return {tree_.trace(best.before), best.description};
    }

private:
    /// Neither phase nor speed is known, so sequences set out with several.
    void start() {
        for (const float speed : {0.0F, -0.6F, 0.6F}) {
            for (const float phase : {0.0F, 0.33F, 0.67F}) {
                Survivor& survivor = beam_.emplace_back();
                survivor.stretch = wander_.stretch * (1 + speed * wander_.range);
                for (std::size_t i = 0; i < survivor.ages.size(); ++i)
                    survivor.ages[i] = shortest_ * (i / 2.0F - phase);
                survivor.timing = tracker_.unknown_timing();
                survivor.gain_variance = 0.1F;
            }
        }
    }

    /// A sequence can lock on at a wrong speed, taking each pulse for its longer neighbour. While
    /// the fit is poor, copies of the best one keep trying other speeds.
    void challenge(std::size_t turn) {
        if (noise_ < noise_tolerance * sound_->noise_variance) return;
        const std::array<float, 4> speeds{0, -0.6F, 0, 0.6F};
        Survivor challenger = beam_[0];
        challenger.stretch = wander_.stretch * (1 + speeds[turn % speeds.size()] * wander_.range);
        if (std::abs(challenger.stretch - beam_[0].stretch) < least_challenge) return;
        challenger.timing = tracker_.unknown_timing();
        challenger.history |= odd_symbol
                              << Alphabet::symbol_bits;  // So that it does not merge back.
        challenger.debt += challenge_cost;
        beam_.push_back(challenger);
    }

    /// Whether its next pulse could show in this step.
    [[nodiscard]] bool is_due(const Survivor& survivor) const {
        return survivor.ages[0] + EdgeTable::lead >= shortest_ / 2 * survivor.stretch;
    }

    /// Each sequence that is due is continued in every way.
    void branch() {
        next_.clear();
        children_.clear();
        for (const Survivor& survivor : beam_) {
            if (!is_due(survivor)) {
                next_.push_back(survivor);
                continue;
            }
            const Survivor parent = with_pulse_settled(survivor);
            for (std::size_t symbol = 0; symbol < alphabet_->lengths().size(); ++symbol) {
                const float length = alphabet_->lengths()[symbol] * parent.stretch;
                add_child(parent, symbol, length / 2, length,
                          alphabet_->cost(parent.history, symbol));
            }
            if (parent.cost < odd_pulse_parent_cost) add_odd_child(parent);
        }
        for (const Survivor& child : children_) admit(child);
        beam_.swap(next_);
    }

    Survivor with_pulse_settled(Survivor survivor) {
        survivor.before =
            tree_.add(survivor.before, take_last_pulse(survivor, now_), survivor.rival);
        survivor.rival = {};
        return survivor;
    }

    Survivor& add_child(const Survivor& parent, std::size_t symbol, float low_half, float length,
                        float cost) {
        Survivor& child = children_.emplace_back(parent);
        std::copy(parent.ages.begin(), parent.ages.end() - 2, child.ages.begin() + 2);
        child.ages[1] = parent.ages[0] - low_half;
        child.ages[0] = parent.ages[0] - length;
        child.history =
            parent.history << Alphabet::symbol_bits | static_cast<std::uint32_t>(symbol);
        child.cost += cost;
        child.description += cost;
        return child;
    }

    void add_odd_child(const Survivor& parent) {
        const std::vector<TrackPulse>& hints = sound_->hints;
        while (hint_ < hints.size() && hints[hint_].end < now_ - EdgeTable::lead) ++hint_;
        const float start = now_ - parent.ages[0];
        std::size_t hint = hint_;
        while (hint < hints.size() && hints[hint].end < start + shortest_ / 2) ++hint;
        if (hint == hints.size()) return;

        const float length = hints[hint].end - start;
        if (!alphabet_->is_odd(length / parent.stretch)) return;
        Survivor& child =
            add_child(parent, odd_symbol, std::max(hints[hint].middle - start, 0.0F), length, 0);
        child.debt += odd_pulse_cost;
        child.description += odd_pulse_cost;
        child.timing.phase += odd_phase_variance;
    }

    /// Of two sequences that have come together, the worse lives on as the better one's rival.
    void admit(const Survivor& child) {
        for (Survivor& other : next_) {
            if (((other.history ^ child.history) & merging_history) != 0 ||
                std::abs(other.ages[0] - child.ages[0]) > merging_share * shortest_)
                continue;
            const float lead = other.cost + other.debt - child.cost - child.debt;
            const PathTree::Rival loser{lead > 0 ? other.before : child.before, std::abs(lead)};
            if (lead > 0) other = child;
            if (loser.log_odds < other.rival.log_odds) other.rival = loser;
            return;
        }
        next_.push_back(child);
    }

    void listen(std::size_t step) {
        matches_.resize(beam_.size());
        float least_error = std::numeric_limits<float>::max();
        for (std::size_t i = 0; i < beam_.size(); ++i) {
            matches_[i] = match(&sound_->samples[step * step_size],
                                sound_->table.predict(beam_[i].ages), beam_[i].gain);
            least_error = std::min(least_error, matches_[i].ee / step_size);
        }

        // The noise is what the channel says unless it is clearly not. A click fits no sequence,
        // and so is given little say.
        const float expected = sound_->noise_variance;
        const float usual =
            std::clamp(expected, noise_ / noise_tolerance, noise_ * noise_tolerance);
        const float weight = expected / std::max(std::max(usual, least_noise_share * expected),
                                                 least_error / click_variances);

        const float gain = beam_[0].gain;
        const float trust =
            std::min(most_swap_cost / (weight * gain * gain * sound_->swap_cost), 1.0F) *
            std::min(static_cast<float>(step) / starting_steps, 1.0F);

        float best_cost = std::numeric_limits<float>::max();
        float best_error = 0;
        for (std::size_t i = 0; i < beam_.size(); ++i) {
            const float error =
                tracker_.update(beam_[i], matches_[i], weight, trust, sound_->levels[step]);
            if (beam_[i].cost >= best_cost) continue;
            best_cost = beam_[i].cost;
            best_error = error;
            best_ = i;
        }
        for (Survivor& survivor : beam_) survivor.cost -= best_cost;
        noise_ +=
            noise_memory * (std::min(best_error / step_size, 2 * click_variances * usual) - noise_);
    }

    void prune() {
        float limit = beam_cost;
        if (beam_.size() > width_) {
            costs_.clear();
            for (const Survivor& survivor : beam_) costs_.push_back(survivor.cost);
            std::nth_element(costs_.begin(), costs_.begin() + width_, costs_.end());
            limit = std::min(limit, costs_[width_]);
        }
        std::swap(beam_[0], beam_[best_]);
        std::size_t kept = 1;
        for (std::size_t i = 1; i < beam_.size(); ++i) {
            const float log_odds = beam_[i].cost + beam_[i].debt + dropped_handicap;
            if (beam_[i].cost < limit) {
                if (kept != i) beam_[kept] = beam_[i];
                ++kept;
            } else if (log_odds < beam_[0].rival.log_odds) {
                beam_[0].rival = {beam_[i].before, log_odds};
            }
        }
        beam_.resize(kept);
    }

    const Equalized* sound_;
    const Alphabet* alphabet_;
    Wander wander_;
    std::size_t width_;
    float shortest_;
    Tracker tracker_;
    float noise_;
    float now_ = 0;
    std::size_t hint_ = 0;
    std::size_t best_ = 0;
    PathTree tree_;
    std::vector<Survivor> beam_;
    std::vector<Survivor> next_;
    std::vector<Survivor> children_;
    std::vector<Match> matches_;
    std::vector<float> costs_;
};

}  // namespace

Track decode_sequence(const Equalized& sound, const Alphabet& alphabet, const Wander& wander,
                      std::size_t width) {
    return Search(sound, alphabet, wander, width).run();
}

}  // namespace tapsmith::dsp::recovery
