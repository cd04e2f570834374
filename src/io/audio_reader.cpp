#include "io/audio_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/timeline.hpp"
#include "io/file_error.hpp"
#include "io/limits.hpp"
#include "io/recognise.hpp"
#include "io/sound_handle.hpp"
#include "io/wav_header.hpp"

namespace tapsmith::io {
namespace {

/// Small enough to stay in the cache between the read and the conversion.
constexpr std::size_t samples_per_read = std::size_t{32} << 10;
/// What libsndfile is told of a WAV pipe of unknown length: more than any limit allows.
constexpr std::uint64_t endless_data_size = std::uint64_t{1} << 46;
constexpr std::uint64_t most_copied_bytes = std::uint64_t{16384} * mebibyte;

}  // namespace

/// The input as libsndfile sees it: a WAV's samples under a flawless header, anything else as it
/// is.
class RepairedInput final : public SoundBytes {
public:
    explicit RepairedInput(Input input) : input_(std::move(input)), wav_(find_wav_layout(input_)) {
        if (!wav_ && !input_.size()) {
            // Most of libsndfile's readers seek.
            input_.make_seekable(most_copied_bytes);
            wav_ = find_wav_layout(input_);
        }
        body_size_ = wav_ ? std::min(wav_->data_size.value_or(endless_data_size), endless_data_size)
                          : *input_.size();
        if (wav_) header_ = wav_header(wav_->format_chunk, body_size_);
    }

    [[nodiscard]] const Input& input() const { return input_; }
    [[nodiscard]] const std::optional<WavLayout>& wav() const { return wav_; }
    [[nodiscard]] std::uint64_t size() const override { return header_.size() + body_size_; }

    std::size_t read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) override {
        if (offset >= size()) return 0;
        bytes = bytes.first(std::min<std::uint64_t>(bytes.size(), size() - offset));
        std::size_t done = 0;
        for (; done < bytes.size() && offset + done < header_.size(); ++done) {
            bytes[done] = header_[offset + done];
        }
        if (done == bytes.size()) return done;
        const std::uint64_t in_body = offset + done - header_.size();
        return done + input_.read_at((wav_ ? wav_->data_offset : 0) + in_body, bytes.subspan(done));
    }

    void write_at(std::uint64_t /*offset*/, ByteView /*bytes*/) override {
        throw FileError(input_.name(), "an input is never written");
    }

private:
    Input input_;
    std::optional<WavLayout> wav_;
    Bytes header_;
    std::uint64_t body_size_ = 0;
};

namespace {

SoundHandle open_sound(RepairedInput& bytes, SF_INFO& info) {
    try {
        return {bytes, SFM_READ, info};
    } catch (const FileError&) {
        throw;
    } catch (const Error& error) {
        const Input& input = bytes.input();
        if (container_of(input.head()) == Container::unknown) {
            throw FileError(
                input.name(),
                "it is neither audio (WAV, FLAC, AIFF, Ogg, MP3) nor a tape image (TAP, "
                "DMP, CSW). If it is sound, convert it to WAV");
        }
        throw FileError(input.name(),
                        fmt::format("its audio header is damaged or of a kind that cannot be read "
                                    "({}). Convert it to WAV with an audio editor",
                                    error.what()));
    }
}

/// Whether shorts hold the samples exactly. libsndfile's own way from them to floats is slow.
bool fits_shorts(int format) {
    const int encoding = format & SF_FORMAT_SUBMASK;
    return encoding == SF_FORMAT_PCM_16 || encoding == SF_FORMAT_PCM_S8 ||
           encoding == SF_FORMAT_PCM_U8 || encoding == SF_FORMAT_ULAW || encoding == SF_FORMAT_ALAW;
}

/// Floats beyond full scale stay, since some editors scale them like integers. NaNs, wilder values
/// and those small enough to slow the processor down become silence.
void silence_unusable(std::span<float> samples) {
    constexpr float smallest = 1e-20F;
    constexpr float largest = 1e10F;
    for (float& sample : samples) {
        const float size = std::abs(sample);
        sample = size > smallest && size < largest ? sample : 0;
    }
}

}  // namespace

struct AudioReader::Decoder {
    explicit Decoder(Input input) : bytes(std::move(input)), handle(open_sound(bytes, info)) {}

    [[nodiscard]] const std::string& name() const { return bytes.input().name(); }

    RepairedInput bytes;
    SF_INFO info{};
    SoundHandle handle;
};

AudioReader::AudioReader(Input input) : decoder_(std::make_unique<Decoder>(std::move(input))) {
    decoder_->handle.rethrow();
    const SF_INFO& info = decoder_->info;
    const std::optional<WavLayout>& wav = decoder_->bytes.wav();
    format_ = {info.samplerate, info.channels};
    if (wav ? wav->data_size.has_value() : info.frames != SF_COUNT_MAX) frames_ = info.frames;
    if (wav && !wav->warning.empty()) warnings_.push_back(wav->warning);
    about_file(decoder_->name(), [this] { check_format(); });
    if (fits_shorts(info.format)) shorts_.resize(samples_per_read);
}

AudioReader::~AudioReader() = default;

void AudioReader::check_format() const {
    if (format_.rate < lowest_rate || format_.rate > highest_rate) {
        throw Error(fmt::format(
            "its rate of {} Hz is outside the limits of {} to {} Hz. Record at 44100 Hz or more",
            format_.rate, lowest_rate, highest_rate));
    }
    if (format_.channels > most_channels) {
        throw Error(fmt::format("its {} channels are over the limit of {}. Keep only the tape's",
                                format_.channels, most_channels));
    }
    check_duration(static_cast<double>(frames_.value_or(0)) / format_.rate);
}

std::size_t AudioReader::read(std::span<float> interleaved) {
    const std::size_t channels = format_.channels;
    const std::size_t wanted = interleaved.size() / channels;
    std::size_t done = 0;
    while (done < wanted && !ended_) {
        const std::size_t piece = std::min(wanted - done, samples_per_read / channels);
        const std::size_t got = read_piece(interleaved.subspan(done * channels, piece * channels));
        decoder_->handle.rethrow();
        done += got;
        position_ += got;
        if (got < piece) note_end();
    }
    about_file(decoder_->name(),
               [this] { check_duration(static_cast<double>(position_) / format_.rate); });
    return done;
}

std::size_t AudioReader::read_piece(std::span<float> interleaved) {
    SNDFILE* const handle = decoder_->handle.get();
    const sf_count_t wanted = interleaved.size() / format_.channels;
    const sf_count_t got =
        std::max<sf_count_t>(shorts_.empty() ? sf_readf_float(handle, interleaved.data(), wanted)
                                             : sf_readf_short(handle, shorts_.data(), wanted),
                             0);
    const std::span<float> samples = interleaved.first(got * format_.channels);
    if (shorts_.empty()) {
        silence_unusable(samples);
    } else {
        std::transform(shorts_.data(), shorts_.data() + samples.size(), samples.data(),
                       [](std::int16_t sample) { return sample * (1.0F / 32768); });
    }
    return got;
}

void AudioReader::note_end() {
    ended_ = true;
    // The length of an MP3 is only an estimate.
    const bool exact = (decoder_->info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG;
    const std::string problem = decoder_->handle.problem();
    const std::string time = format_time(static_cast<double>(position_) / format_.rate);
    if (frames_ == position_) return;
    if (!problem.empty()) {
        warnings_.push_back(
            fmt::format("it is cut short or corrupt at {} ({}); read up to there", time, problem));
    } else if (exact && frames_ > position_) {
        warnings_.push_back(fmt::format("it is cut short at {}", time));
    }
}

void AudioReader::seek(std::uint64_t frame) {
    const bool done =
        decoder_->bytes.input().size() &&
        sf_seek(decoder_->handle.get(), static_cast<sf_count_t>(frame), SEEK_SET) >= 0;
    decoder_->handle.rethrow();
    if (!done) throw FileError(decoder_->name(), "cannot go to that place in the sound");
    position_ = frame;
    ended_ = false;
}

}  // namespace tapsmith::io
