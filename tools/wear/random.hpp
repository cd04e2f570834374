#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace tapsmith::wear {

/// The same numbers from a seed everywhere, which the standard distributions do not promise.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    double between(double least, double most) {
        return least + (most - least) * static_cast<double>(engine_() >> 11) * 0x1p-53;
    }
    std::size_t below(std::size_t limit) { return engine_() % limit; }
    /// Seconds until the next of some events that come at random.
    double wait(double per_second) { return -std::log(1 - between(0, 1)) / per_second; }

    float gaussian() {
        if (has_spare_) {
            has_spare_ = false;
            return spare_;
        }
        const std::uint64_t bits = engine_();
        const float radius =
            std::sqrt(-2 * std::log((static_cast<float>(bits >> 32) + 0.5F) * 0x1p-32F));
        const float angle = static_cast<float>(bits & 0xFFFFFF) * (6.2831853F * 0x1p-24F);
        spare_ = radius * std::sin(angle);
        has_spare_ = true;
        return radius * std::cos(angle);
    }

private:
    std::mt19937_64 engine_;
    float spare_ = 0;
    bool has_spare_ = false;
};

}  // namespace tapsmith::wear
