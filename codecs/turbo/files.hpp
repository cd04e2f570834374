#pragma once

#include <vector>

#include "codecs/turbo/choice.hpp"
#include "core/contents.hpp"

namespace tapsmith::codecs::turbo {

/// The files of a block: one, but for a chain. A header block gives a file without data.
std::vector<TapeFile> files_of(const Choice& choice, const TapeFile* boot);

/// Makes one file of a header block and the data block that it describes.
void add_data_block(TapeFile& file, TapeFile data);

/// Joins neighbouring pages that each have a lead of their own. `range` is all that was searched.
void join_page_blocks(std::vector<TapeFile>& files, PulseRange range);

/// Adds a fault that is not mended, with the verdict that follows from it.
void add_damage(TapeFile& file, Fault fault);

}  // namespace tapsmith::codecs::turbo
