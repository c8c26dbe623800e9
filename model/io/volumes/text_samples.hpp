// Samples written as text. They are held in memory, as the file's type.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

enum class TextForm : std::uint8_t {
  kNumbers,             ///< Between blanks or commas, and nothing else.
  kNumbersThenKeyword,  ///< Other sections may follow, each begun by a word.
  kHex                  ///< Two digits for each byte.
};

/// Has `file` open on the samples in `text`. Throws InputError for too few or too many, and for one
/// that its type cannot hold.
void take_text_samples(VolumeFile& file, std::string_view text, TextForm form);

}  // namespace cubesim::io
