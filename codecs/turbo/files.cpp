#include "codecs/turbo/files.hpp"

#include <algorithm>
#include <bit>

#include "codecs/turbo/faults.hpp"
#include "codecs/turbo/variants.hpp"
#include "codecs/turbo/writer.hpp"

namespace tapsmith::codecs::turbo {
namespace {

/// The bits that a fixed threshold makes of eight pulses, the first one highest.
unsigned bits_by_threshold(const Cycles* lengths, Cycles threshold) {
    static constexpr std::array<int, group_size> places = {128, 64, 32, 16, 8, 4, 2, 1};
    int bits = 0;
    for (std::size_t i = 0; i < group_size; ++i)
        bits |= places[i] & -static_cast<int>(lengths[i] > threshold);
    return bits;
}

/// Whether a loader with a fixed threshold gets `bytes` from the pulses at `pulse`.
bool loader_reads(const Pulses& pulses, std::size_t pulse, const Bits& bits, ByteView bytes) {
    for (const std::uint8_t byte : bytes) {
        const unsigned wanted = in_time_order(byte, bits.order);
        if (!bits.doubled_ones) {
            if (pulse + 8 > pulses.size()) return false;
            if (bits_by_threshold(&pulses.lengths[pulse], bits.threshold) != wanted) return false;
            pulse += 8;
            continue;
        }
        for (int place = 7; place >= 0; --place) {
            const bool one = (wanted >> place & 1U) != 0;
            if (pulse >= pulses.size() || (pulses.lengths[pulse] <= bits.threshold) != one)
                return false;
            pulse += one ? 2 : 1;
        }
    }
    return true;
}

/// Builds the files of one choice.
class FileMaker {
public:
    FileMaker(const Choice& choice, const TapeFile* boot)
        : candidate_(&choice.best),
          stream_(choice.best.start.stream),
          format_(*choice.best.start.format) {
        format_.bits = bits_on_tape(format_, stream_->mean_levels(), boot);
    }

    /// The file of the records [first, after).
    [[nodiscard]] TapeFile make(std::size_t first, std::size_t after) const {
        const auto records = std::span(candidate_->records).subspan(first, after - first);
        TapeFile file = describe(records.front().header);
        Bytes bytes = first == 0 ? format_.lead.sync : Bytes{};
        for (const Record& record : records) {
            append(file.data, record.payload.data);
            file.size += record.header.size;
            append(bytes, record.bytes);
        }
        const std::size_t begin = first == 0 ? candidate_->start.sync : records.front().begin;
        const bool is_last = after == candidate_->records.size();
        const std::size_t end =
            std::min(records.back().end, is_last ? candidate_->ending.end : records.back().end);
        Block& block = file.blocks.emplace_back();
        block.body = stream_->pulses_of(begin, end);
        block.pilot = {first == 0 ? candidate_->start.pilot_begin : block.body.begin,
                       block.body.begin};
        file.range = {block.pilot.begin,
                      is_last ? stream_->pulse_at(candidate_->ending.end) : block.body.end};

        file.faults = faults_in(*candidate_, records);
        if (is_header_block()) {
            block.body.end = file.range.end;
            mend_padding(file, bytes);
        } else if (const auto fault = is_last ? fault_at_end(*candidate_) : std::nullopt) {
            file.faults.push_back(*fault);
        }
        if (first == 0 && !candidate_->start.sync_is_whole) {
            file.faults.push_back(
                {stream_->pulses_of(begin, records.front().begin), "the sync is spoilt", true});
        }
        judge(file);
        block.bytes = describe_block(format_, bytes);
        block.loads_as_recorded =
            loader_reads(stream_->pulses(), block.body.begin, format_.bits, bytes) &&
            (first != 0 || loader_finds(block));
        return file;
    }

private:
    [[nodiscard]] bool is_header_block() const {
        return format_.layout.structure == Structure::paired;
    }

    [[nodiscard]] TapeFile describe(const Header& header) const {
        // Such pages hold commands for the loader, not memory.
        const bool is_command = format_.layout.structure == Structure::page_blocks &&
                                format_.has(Role::page) &&
                                header.load < first_plain_page * page_size;
        TapeFile file;
        file.format = format_.name;
        file.load_address = is_command ? std::nullopt : header.load;
        file.kind = file.load_address ? FileKind::program : FileKind::headerless;
        file.name = header.name;
        file.start_address = header.start;
        file.header = header.bytes;
        file.speed = nominal_levels(format_).middle() / stream_->mean_levels().middle();
        return file;
    }

    void judge(TapeFile& file) const {
        const bool checked = format_.body.check != Check::none && !is_header_block();
        file.verdict = checked ? Verdict::good : Verdict::unchecked;
        for (const Fault& fault : file.faults) {
            file.verdict =
                std::max(file.verdict, fault.mended ? Verdict::mended : Verdict::damaged);
        }
        file.blocks.front().verdict = file.verdict;
    }

    /// Loaders need no more of a pilot than its end.
    [[nodiscard]] bool loader_finds(const Block& block) const {
        const Lead& lead = format_.lead;
        const std::uint8_t last =
            lead.is_steady() ? in_time_order(lead.pilot ^ 1U, format_.bits.order) : lead.pilot;
        const std::size_t pulse = stream_->pulse_at(candidate_->start.sync - 8);
        return !block.pilot.empty() &&
               loader_reads(stream_->pulses(), pulse, format_.bits, ByteView(&last, 1));
    }

    /// Padding that is spaces wherever it can be read was spaces throughout.
    void mend_padding(TapeFile& file, Bytes& bytes) const {
        const Record& record = candidate_->records.front();
        const std::size_t end = candidate_->ending.end - 1;
        const auto padding =
            ByteView(record.bytes)
                .subspan(std::min(record.header.bytes.size(), record.bytes.size()));
        const std::span<const Hole> holes =
            stream_->holes_in(record.end, std::max(end, record.end));
        const auto spaces = std::count(padding.begin(), padding.end(), header_padding);
        file.header = record.bytes;
        if (holes.empty() &&
            (spaces == std::ssize(padding) || stream_->flaws_in(record.end, end).empty()))
            return;

        // Spaces read out of step still have one bit set, and holes have none.
        const auto others = std::count_if(padding.begin(), padding.end(), [](std::uint8_t byte) {
            return std::popcount(byte) > 1;
        });
        constexpr std::ptrdiff_t bytes_per_other = 8;
        if (others * bytes_per_other > std::ssize(padding)) {
            for (const Hole& hole : holes.first(holes.empty() ? 0 : 1))
                file.faults.push_back(fault_of(*stream_, hole));
            return;
        }
        file.header = record.header.bytes;
        file.header.resize(header_block_size, header_padding);
        bytes = format_.lead.sync;
        append(bytes, file.header);
        file.faults.push_back(
            {holes.empty() ? stream_->pulses_of(record.end, end)
                           : PulseRange{holes.front().pulses.begin, holes.back().pulses.end},
             "the header's padding is spoilt", true});
    }

    const Candidate* candidate_;
    const BitStream* stream_;
    Format format_;
};

}  // namespace

void append_blocks(TapeFile& file, TapeFile next) {
    append(file.data, next.data);
    file.verdict = std::max(file.verdict, next.verdict);
    file.range.end = next.range.end;
    std::move(next.blocks.begin(), next.blocks.end(), std::back_inserter(file.blocks));
    std::move(next.faults.begin(), next.faults.end(), std::back_inserter(file.faults));
}

void add_damage(TapeFile& file, Fault fault) {
    file.verdict = Verdict::damaged;
    file.faults.push_back(std::move(fault));
}

void suspect_lost_pages(TapeFile& file, std::size_t pulse) {
    if (file.is_sound()) add_damage(file, {{pulse, pulse + 1}, "pages may be missing here"});
}

std::vector<TapeFile> files_of(const Choice& choice, const TapeFile* boot) {
    const Candidate& candidate = choice.best;
    const std::vector<Record>& records = candidate.records;
    const bool has_pages = candidate.start.format->has(Role::page);
    const FileMaker maker(choice, boot);
    std::vector<TapeFile> files;
    for (std::size_t first = 0, after = 1; first < records.size(); ++after) {
        if (has_pages && after < records.size() &&
            records[after - 1].header.load.value_or(0) + page_size == records[after].header.load) {
            continue;
        }
        TapeFile file = maker.make(first, after);
        // Where a page's address is unsure, so is where one file ends and the next begins.
        if (has_pages && first > 0 &&
            !(has_sure_address(candidate, first - 1) && has_sure_address(candidate, first))) {
            suspect_lost_pages(files.back(), file.range.begin - 1);
            suspect_lost_pages(file, file.range.begin);
        }
        if (choice.rival) {
            add_damage(file, {file.blocks.front().body,
                              "it reads as well as " + std::string(*choice.rival)});
            file.blocks.front().verdict = Verdict::damaged;
        }
        files.push_back(std::move(file));
        first = after;
    }
    return files;
}

void add_data_block(TapeFile& file, TapeFile data) {
    // The data's check and end confirm the header, which has no check of its own.
    if (file.verdict == Verdict::unchecked) {
        const bool mended = !file.faults.empty();
        file.verdict = mended ? Verdict::mended : Verdict::good;
        if (data.is_sound()) file.blocks.front().verdict = file.verdict;
    }
    file.speed = data.speed;
    append_blocks(file, std::move(data));
}

}  // namespace tapsmith::codecs::turbo
