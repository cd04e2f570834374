#include "codecs/rom/frame.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace tapsmith::codecs::rom {
namespace {

// One click can flip a pair however clean it looks, so no pulse is proof.
constexpr float full_weight = 5.5F;
// An edge that was picked by its time may be the wrong one, and among many strays it likely is.
constexpr float rebuilt_weight = 3.5F;
constexpr float littered_weight = 1.5F;
constexpr std::size_t most_strays = 5;
// In pairs. An edge one pulse out of step is off by 0.5 on average.
constexpr float farthest_edge_in_step = 0.34F;

/// The mean time of each edge. Odd ones from the third on lie inside a pair, and carry its bit.
using Grid = std::array<float, pulses_per_byte + 1>;

Grid grid_of(const Shape& shape) {
    Grid grid{0, shape.marker[0]};
    grid[2] = shape.marker[0] + shape.marker[1];
    for (std::size_t edge = 3; edge < pulses_per_byte; ++edge)
        grid[edge] = grid[edge - 1] + shape.timing.pair() / 2;
    grid.back() = 1;
    return grid;
}

/// The two pulses of a pair are misread together, so each gets half of the odds.
float weight_of(Doubt doubt, float most) {
    if (doubt == no_doubt) return most;
    const float chance = error_chance(doubt);
    return std::min(most, std::log((1 - chance) / chance) / 2);
}

std::optional<Frame> whole_frame(const Pulses& pulses, const Slot& slot, const Shape& shape) {
    if (slot.lead > 0 || slot.pulse + pulses_per_byte > pulses.size()) return std::nullopt;
    const Grid grid = grid_of(shape);
    Frame frame;
    frame.whole = true;
    float time = 0;
    for (std::size_t i = 0; i < pulses_per_byte; ++i) {
        frame.lengths[i] = pulses.lengths[slot.pulse + i] / slot.duration;
        frame.weights[i] = weight_of(pulses.doubt(slot.pulse + i), full_weight);
        frame.delays[i] = time - grid[i];
        time += frame.lengths[i];
        if (i + 1 == pulses_per_byte && slot.is_last && shape.inverted) {
            frame.weights[i] = 0;
            break;
        }
        if (std::abs(time - grid[i + 1]) > farthest_edge_in_step * shape.timing.pair())
            return std::nullopt;
    }
    return frame;
}

/// The measured edges that are nearest to one edge of the grid.
struct NearEdges {
    std::size_t count = 0;
    float offset = 0;  ///< Of the nearest.
    bool early = false;
    bool late = false;
    Doubt doubt = no_doubt;  ///< Of the pulse that the nearest ends.
};

std::array<NearEdges, pulses_per_byte + 1> sort_edges(const Pulses& pulses, const Slot& slot,
                                                      const Grid& grid, float reach) {
    std::array<NearEdges, pulses_per_byte + 1> edges{};
    std::size_t edge = 0;
    float time = -slot.lead / slot.duration;
    for (std::size_t i = slot.pulse; i < pulses.size() && time < 1 + reach; ++i) {
        time += pulses.lengths[i] / slot.duration;
        while (edge < pulses_per_byte && time > (grid[edge] + grid[edge + 1]) / 2) ++edge;
        const float offset = time - grid[edge];
        if (std::abs(offset) > reach) continue;
        NearEdges& near = edges[edge];
        if (near.count++ == 0 || std::abs(offset) < std::abs(near.offset)) {
            near.offset = offset;
            near.doubt = pulses.doubt(i);
        }
        (offset < 0 ? near.early : near.late) = true;
    }
    return edges;
}

Frame rebuilt_frame(const Pulses& pulses, const Slot& slot, const Shape& shape) {
    const Grid grid = grid_of(shape);
    const auto edges = sort_edges(pulses, slot, grid, shape.timing.pair() / 4);
    const auto strays = std::count_if(edges.begin() + 1, edges.end(),
                                      [](const NearEdges& near) { return near.count != 1; });
    const float most = strays > std::ptrdiff_t{most_strays} ? littered_weight : rebuilt_weight;

    Frame frame;
    for (std::size_t i = 0; i < pulses_per_byte; ++i) {
        frame.lengths[i] = grid[i + 1] + edges[i + 1].offset - grid[i] - edges[i].offset;
        frame.delays[i] = edges[i].offset;
    }
    for (std::size_t middle = 3; middle < pulses_per_byte; middle += 2) {
        const NearEdges& near = edges[middle];
        if (near.early == near.late) continue;
        const float weight = weight_of(std::max(near.doubt, edges[middle + 1].doubt), most);
        frame.weights[middle - 1] = frame.weights[middle] = weight;
    }
    return frame;
}

}  // namespace

Frame frame_of(const Pulses& pulses, const Slot& slot, const Shape& shape) {
    if (const std::optional<Frame> frame = whole_frame(pulses, slot, shape)) return *frame;
    return rebuilt_frame(pulses, slot, shape);
}

}  // namespace tapsmith::codecs::rom
