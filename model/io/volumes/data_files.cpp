#include "io/volumes/data_files.hpp"

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

std::filesystem::path file_beside(const std::filesystem::path& header, const std::string& name) {
  std::error_code error;
  std::filesystem::path named = header.parent_path() / name;
  if (exists(named, error)) return named;
  std::filesystem::path slashed = header.parent_path() / replace_all(name, "\\", "/");
  if (exists(slashed, error)) return slashed;
  std::vector<std::filesystem::path> alike;
  const std::filesystem::path folder = slashed.has_parent_path() ? slashed.parent_path() : ".";
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (lower_case(entry.path().filename().string()) == lower_case(slashed.filename().string()))
      alike.push_back(entry.path());
  }
  if (alike.size() == 1) return alike.front();
  throw InputError("its data file, {}, is missing", named.string());
}

std::vector<std::filesystem::path> numbered_beside(const std::filesystem::path& header,
                                                   const std::string& pattern, std::int64_t first,
                                                   std::int64_t last, std::int64_t step) {
  const std::size_t mark = pattern.find('%');
  const std::size_t end = pattern.find_first_not_of("0123456789", mark + 1);
  if (mark == std::string::npos || end == std::string::npos || end > mark + 3 ||
      pattern[end] != 'd' || pattern.find('%', end) != std::string::npos) {
    throw InputError("'{}' needs one %d, or a form such as %03d, and no other %", pattern);
  }
  const auto small = [](std::int64_t number) { return number > INT32_MIN && number < INT32_MAX; };
  if (!small(first) || !small(last) || !small(step) || step == 0 || (last - first) / step < 0 ||
      (last - first) / step >= kMaxFrames) {
    throw InputError("'{}' cannot count from {} to {} in steps of {}", pattern, first, last, step);
  }
  const int width = parse_number<int>(pattern.substr(mark + 1, end - mark - 1)).value_or(0);
  std::vector<std::filesystem::path> paths;
  for (std::int64_t count = 0; count <= (last - first) / step; ++count) {
    const std::int64_t number = first + count * step;
    const std::string digits = pattern[mark + 1] == '0' ? fmt::format("{:0{}}", number, width)
                                                        : fmt::format("{:{}}", number, width);
    paths.push_back(
        file_beside(header, pattern.substr(0, mark) + digits + pattern.substr(end + 1)));
  }
  return paths;
}

std::string read_texts(const std::vector<std::filesystem::path>& paths) {
  std::string text;
  for (const std::filesystem::path& path : paths) {
    text +=
        naming_file("data file " + path.string(), [&] { return read_text(path, kMaxTextBytes); });
    text += '\n';
  }
  return text;
}

}  // namespace cubesim::io
