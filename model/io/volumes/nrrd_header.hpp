// A NRRD header, made safe for teem. teem takes "1,5" for 1 and "64.5" for 64, hands a data file's
// pattern to sprintf, and waits for ever on a data file that is a pipe.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/header_text.hpp"

namespace cubesim::io {

struct NrrdHeader {
  std::string fields;                             ///< Without the data files.
  std::vector<std::filesystem::path> data_files;  ///< None if the data follows the header.
  std::vector<std::int64_t> skips;                ///< For each of those, from a SKIPLIST.
};

NrrdHeader read_nrrd_header(HeaderLines& lines, const std::filesystem::path& path);

}  // namespace cubesim::io
