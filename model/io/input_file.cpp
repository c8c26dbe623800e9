#include "io/input_file.hpp"

#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <string_view>

#include "base/memory_limit.hpp"
#include "io/file_watch.hpp"

namespace cubesim::io {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark, or else by the zeros around a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string& bytes, const char* encoding) {
  std::string text(bytes.size() * 2, '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread != 0) {
    throw InputError("starts as {} text, and is not at byte {}", encoding, bytes.size() - unread);
  }
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::uint64_t readable_size(const std::filesystem::path& path) {
  FileWatch::note(path);
  if (access(path.c_str(), R_OK) != 0) throw InputError("cannot read it: {}", std::strerror(errno));
  if (std::filesystem::is_directory(path)) throw InputError("it is a folder, not a file");
  if (!std::filesystem::is_regular_file(path)) throw InputError("it is not a regular file");
  return std::filesystem::file_size(path);
}

std::string read_start(const std::filesystem::path& path, std::size_t most) {
  std::string bytes(std::min<std::uint64_t>(readable_size(path), most), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw InputError("cannot read it: {}", std::strerror(errno));
  }
  return bytes;
}

std::string decode_text(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding);
  std::size_t length = 0;
  for (std::size_t at = bytes.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
       at < bytes.size(); ++at) {
    if (bytes[at] != '\r') {
      bytes[length++] = bytes[at];
    } else if (bytes[at + 1] != '\n') {
      bytes[length++] = '\n';
    }
  }
  bytes.resize(length);
  return bytes;
}

std::string read_whole(const std::filesystem::path& path, std::size_t most) {
  const std::uint64_t size = readable_size(path);
  if (size > most) {
    throw InputError("it is too large: {} bytes, where the limit for such a file is {}", size,
                     most);
  }
  require_memory(static_cast<double>(size), "reading it");
  return read_start(path, most);
}

bool is_wide_text(std::string_view start) {
  return wide_encoding(start) != nullptr;
}

std::string read_text(const std::filesystem::path& path, std::size_t most) {
  return decode_text(read_whole(path, most));
}

}  // namespace cubesim::io
