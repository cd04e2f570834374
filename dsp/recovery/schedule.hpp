#pragma once

#include <optional>
#include <vector>

#include "dsp/recovery/lessons.hpp"

namespace tapsmith::dsp::recovery {

/// How far a reading reaches beyond its piece, in seconds. The outer part is for settling.
inline constexpr double piece_margin = 0.1;

/// A doubtful piece and its best reading so far.
struct Job {
    Interval interval;  ///< Without the margins.
    Piece piece;
    double richness = 0;
    std::optional<Attempt> attempt;
    Model model;  ///< The one that the attempt used.
    std::size_t model_number = 0;
    bool visited = false;
    bool fits = false;  ///< Whether it is read about as well as the piece that its model came from.

    /// Whether the attempt is more than a decoder's fancy about noise or music.
    [[nodiscard]] bool is_plausible() const;
};

/// Decides which piece is read with which model, so that learning from nothing, which is slow and
/// can go astray, is done seldom and where the sound tells most. `doubtful` is in order of time.
std::vector<Job> read_pieces(const Signal& sound, std::span<const Interval> doubtful,
                             Learner& learner, LessonBoard::Seat& seat);

}  // namespace tapsmith::dsp::recovery
