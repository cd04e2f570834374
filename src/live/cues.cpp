#include "live/cues.hpp"

#include <algorithm>

namespace tapsmith::live {
namespace {

// A jump lands on a sample, which may lie just before the cue.
constexpr double cue_tolerance_seconds = 0.001;
// Time enough to press the key again.
constexpr double just_begun_seconds = 2;

}  // namespace

std::vector<Cue> cues_of(const Contents& contents) {
    std::vector<Cue> cues;
    cues.reserve(contents.files.size() + contents.unknown.size());
    for (const TapeFile& file : contents.files)
        cues.push_back({file.seconds, &file, cues.size() + 1});
    for (const UnknownStretch& stretch : contents.unknown) cues.push_back({stretch.seconds});
    std::stable_sort(cues.begin(), cues.end(),
                     [](const Cue& a, const Cue& b) { return a.seconds < b.seconds; });
    return cues;
}

std::optional<std::size_t> cue_at(std::span<const Cue> cues, double seconds) {
    const auto later = std::partition_point(cues.begin(), cues.end(), [seconds](const Cue& cue) {
        return cue.seconds <= seconds + cue_tolerance_seconds;
    });
    if (later == cues.begin()) return std::nullopt;
    return later - cues.begin() - 1;
}

std::optional<double> skip_forward(std::span<const Cue> cues, double seconds) {
    const std::optional<std::size_t> current = cue_at(cues, seconds);
    const std::size_t next = current ? *current + 1 : 0;
    if (next == cues.size()) return std::nullopt;
    return cues[next].seconds;
}

double skip_back(std::span<const Cue> cues, double seconds) {
    const std::optional<std::size_t> current = cue_at(cues, seconds);
    if (!current) return 0;
    if (seconds - cues[*current].seconds > just_begun_seconds) return cues[*current].seconds;
    return *current > 0 ? cues[*current - 1].seconds : 0;
}

}  // namespace tapsmith::live
