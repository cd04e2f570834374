#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/audio.hpp"
#include "io/input.hpp"

namespace tapsmith::io {

/// The sound of a file or pipe in any format that libsndfile reads. Failures are FileErrors.
class AudioReader final : public AudioSource {
public:
    explicit AudioReader(Input input);
    explicit AudioReader(const std::string& path) : AudioReader(Input(path)) {}
    ~AudioReader() override;

    [[nodiscard]] AudioFormat format() const override { return format_; }
    [[nodiscard]] std::optional<std::uint64_t> frames() const override { return frames_; }
    std::size_t read(std::span<float> interleaved) override;

    /// Goes on from that frame. A pipe cannot.
    void seek(std::uint64_t frame);
    /// What was wrong with the file, as lower-case phrases. Complete once the sound has ended.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    struct Decoder;

    void check_format() const;
    std::size_t read_piece(std::span<float> interleaved);
    void note_end();

    std::unique_ptr<Decoder> decoder_;
    AudioFormat format_;
    std::optional<std::uint64_t> frames_;
    std::uint64_t position_ = 0;
    bool ended_ = false;
    std::vector<std::int16_t> shorts_;
    std::vector<std::string> warnings_;
};

}  // namespace tapsmith::io
