// Samples written as text. They are held in memory, as the file's type.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

enum class TextForm : std::uint8_t {
  kNumbers,             ///< Between blanks or commas, and nothing else.
  kNumbersThenKeyword,  ///< Other sections may follow, each begun by a word.
  kHex                  ///< Two digits for each byte.
};

/// Has `file` open on the samples in what `text` returns. The first opening reads them, and throws
/// InputError for too few or too many, and for one that the type cannot hold.
void take_text_samples(VolumeFile& file, std::function<std::string()> text, TextForm form);

}  // namespace cubesim::io
