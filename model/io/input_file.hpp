// Checks that a user's file can be read, reads it, and decodes its text.
// Errors give the cause alone: the caller knows which name the user gave.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace cubesim::io {

inline constexpr std::size_t kMaxTextBytes = std::size_t{4} << 30;
inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

/// The size of a regular file that can be read. Throws InputError for anything else.
std::uint64_t readable_size(const std::filesystem::path& path);

/// The first bytes of a file, or all of a shorter one.
std::string read_start(const std::filesystem::path& path, std::size_t most);

/// Throws InputError if it has more than `most` bytes, or does not fit in memory.
std::string read_whole(const std::filesystem::path& path, std::size_t most);

/// Whether a file's first four bytes are those of UTF-16 or UTF-32.
bool is_wide_text(std::string_view start);

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32 with any line ends and byte-order mark.
std::string decode_text(std::string bytes);

/// read_whole(), decoded.
std::string read_text(const std::filesystem::path& path, std::size_t most);

/// Runs `read`, and puts the file's name before the message of any InputError.
template <class Read>
auto naming_file(const std::string& name, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError("{}: {}", name, error.what());
  }
}

}  // namespace cubesim::io
