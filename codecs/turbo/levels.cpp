#include "codecs/turbo/levels.hpp"

namespace tapsmith::codecs::turbo {
namespace {

// From one extreme of wow to the other, and a little more.
constexpr float widest_speed_swing = 1.6F;
// Treble loss and a lopsided comparator change the gap between the levels by no more.
constexpr float widest_gap_swing = 1.5F;
// Random lengths lie a quarter of the gap from the nearer level; readable data lie far closer.
constexpr float loosest_lock = 0.14F;
// In turn: the speed as it was, and to either side of it.
constexpr std::array<float, 5> lock_guesses = {1, 0.87F, 1.15F, 0.75F, 1.33F};

/// The levels of this ratio that suit `lengths` best, starting from a guess.
std::optional<Levels> settle(Levels levels, std::span<const Cycles> lengths) {
    Cycles measured = 0;
    Cycles expected = 0;
    for (const Cycles length : lengths) {
        if (!levels.admits(length)) return std::nullopt;
        measured += length;
        expected += levels.nearest(length);
    }
    levels = levels.times(measured / expected);
    Cycles spread = 0;
    for (const Cycles length : lengths) spread += std::abs(length - levels.nearest(length));
    if (spread > loosest_lock * levels.gap() * static_cast<float>(lengths.size())) return {};
    return levels;
}

}  // namespace

Levels LevelTracker::mean_levels() const {
    const auto groups = static_cast<double>(groups_);
    return {static_cast<Cycles>(sum_of_shorter_ / groups),
            static_cast<Cycles>(sum_of_longer_ / groups)};
}

void LevelTracker::restrain() {
    const float scale =
        std::clamp(levels_.middle() / first_.middle(), 1 / widest_speed_swing, widest_speed_swing);
    const Levels usual = first_.times(scale);
    const Cycles gap =
        std::clamp(levels_.gap(), usual.gap() / widest_gap_swing, usual.gap() * widest_gap_swing);
    levels_ = {usual.middle() - gap / 2, usual.middle() + gap / 2};
}

bool LevelTracker::lock_on(std::span<const Cycles> lengths) {
    for (const float guess : lock_guesses) {
        if (const std::optional<Levels> settled = settle(levels_.times(guess), lengths)) {
            levels_ = *settled;
            trend_ = 0;
            restrain();
            return true;
        }
    }
    return false;
}

}  // namespace tapsmith::codecs::turbo
