#include "io/volumes/npy_reader.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/stored_axes.hpp"

namespace cubesim::io {
namespace {

/// What follows a key of the header's Python dictionary, up to any of `ends`.
std::string npy_value(std::string_view header, const std::string& key, std::string_view ends) {
  const std::size_t start = header.find(':', header.find("'" + key + "'"));
  const std::size_t end = header.find_first_of(ends, start);
  if (end == std::string_view::npos) throw InputError("its header has no {}", key);
  return std::string(trim(header.substr(start + 1, end - start - 1)));
}

/// Gives `file` its type, and returns the numbers in a sample: two if it is complex.
int read_npy_type(const std::string& descr, VolumeFile& file) {
  static const std::map<std::string, const char*> types = {
      {"b1", "uint8"},   {"u1", "uint8"},   {"i1", "int8"},    {"u2", "uint16"},  {"i2", "int16"},
      {"u4", "uint32"},  {"i4", "int32"},   {"u8", "uint64"},  {"i8", "int64"},   {"f2", "float16"},
      {"f4", "float32"}, {"f8", "float64"}, {"c8", "float32"}, {"c16", "float64"}};
  if (descr.starts_with('['))
    throw InputError("it is an array of records; save one of their fields");
  std::string code = replace_all(descr, "'", "");
  file.big_endian =
      code.starts_with('>') || (code.starts_with('=') && std::endian::native == std::endian::big);
  code.erase(0, code.find_first_not_of("<>=|"));
  if (!types.contains(code)) {
    throw InputError("its dtype is {}, and must be bool, or numbers of up to 64 bits",
                     valid_utf8(descr.substr(0, 40)));
  }
  file.type = &sample_type(types.at(code));
  return code.starts_with('c') ? 2 : 1;
}

/// From the last index to the first.
std::vector<StoredAxis> npy_axes(const std::string& tuple) {
  std::vector<std::int64_t> shape;
  for (const std::string& word : split(tuple, "(,")) {
    // Python 2 wrote 16L.
    if (!word.empty())
      shape.push_back(number_in<std::int64_t>("shape", replace_all(word, "L", "")));
  }
  if (shape.size() < 2 || shape.size() > 5) {
    throw InputError(
        "its array has {} dimensions, and must be [y, x], [z, y, x] or [time, z, y, x]",
        shape.size());
  }
  // A short last index of four is far more often colour than space.
  const bool components = shape.size() == 5 || (shape.size() == 4 && shape.back() <= 4);
  std::vector<StoredAxis> axes;
  for (int role = components ? -1 : 0; !shape.empty(); ++role, shape.pop_back()) {
    axes.push_back(
        {role < 0 ? StoredAxis::kComponent : static_cast<StoredAxis::Role>(role), shape.back()});
  }
  return axes;
}

}  // namespace

VolumeFile open_npy(const std::filesystem::path& path, ComponentChoice& component) {
  const std::string start = read_start(path, 12);
  if (!start.starts_with("\x93NUMPY"))
    throw InputError("not a NumPy array: it does not start as one");
  if (start.size() < 12) throw InputError("truncated: it has no whole header");
  if (start[6] < 1 || start[6] > 3)
    throw InputError("its version is {}, and can be 1 to 3", int{start[6]});
  const std::size_t first = start[6] == 1 ? 10 : 12;
  std::size_t length = 0;
  for (std::size_t at = first; at > 8; --at)
    length = length << 8 | static_cast<std::uint8_t>(start[at - 1]);
  if (length > kMaxHeaderBytes) throw InputError("its header does not end within 4 MiB");
  if (first + length > readable_size(path)) throw InputError("truncated: it has no whole header");
  const std::string header = replace_all(read_start(path, first + length).substr(first), "\"", "'");

  VolumeFile file;
  const int parts = read_npy_type(npy_value(header, "descr", ",}"), file);
  std::vector<StoredAxis> axes = npy_axes(npy_value(header, "shape", ")"));
  HeaderFields order;
  order.add("fortran_order", npy_value(header, "fortran_order", ",}"));
  if (order.flag("fortran_order", false)) std::ranges::reverse(axes);
  axes.insert(axes.begin(), {StoredAxis::kComponent, parts});
  for (const auto [role, size] : axes) {
    if (role < StoredAxis::kTime) file.size[role] = size;
    if (role == StoredAxis::kTime) file.frames = size;
  }
  file.validate();
  file.unspaced_axes = "xyz";
  take_stored(file, axes, component.among(count_components(axes)), [&](VolumeFile& all) {
    all.open = [part = DataPart{path, all.bytes(), first + length}] { return open_parts({part}); };
  });
  return file;
}

}  // namespace cubesim::io
