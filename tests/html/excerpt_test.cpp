#include "pipeline/excerpt.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

using namespace tapsmith;

namespace {

/// Two seconds of 2 kHz on an offset, in the last channel. It rises through zero every 500 µs.
class OffsetTone final : public AudioSource {
public:
    explicit OffsetTone(AudioFormat format) : format_(format) {}

    [[nodiscard]] AudioFormat format() const override { return format_; }
    [[nodiscard]] std::optional<std::uint64_t> frames() const override { return 2 * format_.rate; }
    std::size_t read(std::span<float> interleaved) override {
        std::fill(interleaved.begin(), interleaved.end(), 0.0F);
        const std::size_t count = interleaved.size() / format_.channels;
        for (std::size_t i = 1; i <= count; ++i) {
            const double turns = 2000.0 * frame_++ / format_.rate;
            interleaved[i * format_.channels - 1] =
                0.3 + 0.5 * std::sin(2 * std::numbers::pi * turns);
        }
        return count;
    }

    Excerpt between(double from, double to) {
        return pipeline::excerpt_of(*this, [this](std::uint64_t frame) { frame_ = frame; }, from,
                                    to, {});
    }

private:
    AudioFormat format_;
    std::uint64_t frame_ = 0;
};

}  // namespace

TEST_CASE("an excerpt has the tone without its offset, and the edges where they are") {
    for (const AudioFormat format : {AudioFormat{22050, 1}, {44100, 1}, {96000, 2}}) {
        CAPTURE(format.rate);
        const Excerpt excerpt = OffsetTone(format).between(1.0001, 1.0101);
        CHECK(std::abs(excerpt.samples.size() / excerpt.rate - 0.01) < 50e-6);
        CHECK(std::abs(*std::max_element(excerpt.samples.begin(), excerpt.samples.end()) - 0.5) <
              0.02);
        REQUIRE(excerpt.edges.size() == 40);
        CHECK(excerpt.first_falls);
        for (std::size_t i = 0; i < excerpt.edges.size(); ++i) {
            const double seconds = excerpt.seconds + excerpt.edges[i] / excerpt.rate;
            CHECK(std::abs(seconds - (1 + (i + 1) * 250e-6)) < 3e-6);
        }
    }
}

TEST_CASE("an excerpt stops at the ends of the recording") {
    OffsetTone tone({});
    CHECK(tone.between(-0.1, 0.1).seconds == 0);
    CHECK(tone.between(-0.1, 0.1).samples.size() == 4410);
    CHECK(tone.between(1.9, 2.1).samples.size() == 4410);
    for (const double from : {2.1, 2.49995, 9.0}) CHECK(tone.between(from, 10).samples.empty());
}
