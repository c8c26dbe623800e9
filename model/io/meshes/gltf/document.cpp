#include "io/meshes/gltf/document.hpp"

#include <charconv>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/binary_number.hpp"
#include "io/meshes/gltf/meshopt.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io::gltf {
namespace {

std::optional<std::uint64_t> as_whole(const Json& value) {
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number >= 0x1p40 || number != std::floor(number)) return std::nullopt;
  return static_cast<std::uint64_t>(number);
}

std::string from_base64(std::string_view digits) {
  static const std::array<int, 256> values = [] {
    constexpr std::string_view kDigits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<int, 256> table{};
    table.fill(-1);
    for (int value = 0; value < 64; ++value) table[kDigits[value]] = value;
    return table;
  }();
  std::string bytes;
  bytes.reserve(digits.size() / 4 * 3 + 2);
  unsigned bits = 0;
  int held = 0;
  for (const unsigned char digit : digits) {
    if (digit == '=' || digit <= ' ') continue;
    if (values[digit] < 0) throw InputError("a buffer's data is not base64");
    bits = bits << 6 | static_cast<unsigned>(values[digit]);
    held += 6;
    if (held < 8) continue;
    held -= 8;
    bytes += static_cast<char>(bits >> held);
  }
  return bytes;
}

std::string percent_decoded(std::string_view uri) {
  std::string plain;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    std::uint8_t byte = 0;
    const char* digits = uri.data() + at + 1;
    const bool escape = uri[at] == '%' && at + 2 < uri.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    plain += escape ? static_cast<char>(byte) : uri[at];
    if (escape) at += 2;
  }
  return plain;
}

std::string load_uri(std::string_view uri, const std::filesystem::path& folder) {
  if (uri.starts_with("data:")) {
    const std::size_t comma = uri.find(',');
    const std::string_view data = uri.substr(comma + 1);
    return uri.substr(0, comma).ends_with(";base64") ? from_base64(data) : percent_decoded(data);
  }
  if (uri.find("://") != std::string_view::npos) {
    throw InputError("its buffer {} is an address: only files beside it are read",
                     quoted_word(uri));
  }
  // Some tools write a file's name as it is, and some with Windows' separators.
  std::filesystem::path path = folder / replace_all(percent_decoded(uri), "\\", "/");
  if (std::error_code error; !exists(path, error) && exists(folder / uri, error))
    path = folder / uri;
  return naming_file("buffer file " + path.string(),
                     [&] { return read_whole(path, kMaxMeshBytes); });
}

}  // namespace

const Json& member(const Json& object, const char* key) {
  static const Json missing;
  if (!object.is_object() && !object.is_null()) {
    throw InputError("it has a JSON {} in place of an object with \"{}\"", object.type_name(), key);
  }
  const auto found = object.find(key);
  return found == object.end() ? missing : *found;
}

const Json& extension(const Json& object, const char* name) {
  return member(member(object, "extensions"), name);
}

const Json::array_t& list(const Json& object, const char* key) {
  static const Json::array_t none;
  const Json& value = member(object, key);
  if (value.is_null()) return none;
  if (!value.is_array()) throw InputError("\"{}\" is not a list", key);
  return value.get_ref<const Json::array_t&>();
}

std::vector<double> numbers(const Json& object, const char* key) {
  std::vector<double> values;
  for (const Json& value : list(object, key)) {
    if (!value.is_number()) throw InputError("\"{}\" is not a list of numbers", key);
    values.push_back(value.get<double>());
  }
  return values;
}

std::string text(const Json& object, const char* key) {
  const Json& value = member(object, key);
  if (value.is_null()) return {};
  if (!value.is_string()) throw InputError("\"{}\" is not a string", key);
  return value.get<std::string>();
}

std::uint64_t whole(const Json& object, const char* key, std::optional<std::uint64_t> fallback) {
  const Json& value = member(object, key);
  if (const auto number = value.is_null() ? fallback : as_whole(value)) return *number;
  throw InputError("\"{}\" is {}", key,
                   value.is_null() ? "missing" : "not a whole number in range");
}

Document::Document(MeshFile file) : file_(std::move(file)) {
  constexpr std::uint64_t kBytesAByte = 4;  // The least that parsing takes.
  std::string json = file_.bytes.starts_with("glTF") ? std::string(split_glb())
                                                     : decode_text(std::move(file_.bytes));
  require_room({}, kBytesAByte * json.size());
  try {
    // A name in another encoding does not spoil the geometry.
    root_ = Json::parse(valid_utf8(std::move(json)));
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError("not valid JSON: {}", cause.substr(cause.find(' ') + 1, 200));
  }
  if (!root_.is_object()) throw InputError("not a glTF file: it is not a JSON object");
}

/// Returns the JSON. Chunks need not be padded.
std::string_view Document::split_glb() {
  std::string_view left = file_.bytes;
  const auto take = [&](std::size_t count) {
    if (count > left.size()) throw InputError("truncated: it ends inside a GLB chunk");
    return std::exchange(left, left.substr(count)).substr(0, count);
  };
  const std::uint32_t version = load_uint32(&take(12)[4]);
  if (version != 1 && version != 2) throw InputError("GLB version {} is not read", version);
  const std::string_view json = take(load_uint32(&take(8).front()));
  if (version == 1) {
    binary_chunk_ = left;
  } else if (const std::size_t type = left.substr(0, 11).find(std::string_view("BIN\0", 4), 4);
             type != std::string_view::npos) {
    binary_chunk_ = take(load_uint32(&take(type + 4)[type - 4]));
  } else if (left.size() < 8 && load_uint32(&file_.bytes[8]) > file_.bytes.size() + 3) {
    take(8);
  }
  return json;
}

const Json& Document::item(const char* kind, const Json& reference) const {
  const Json& all = member(root_, kind);
  if (reference.is_string()) {
    const auto& name = reference.get_ref<const std::string&>();
    if (const auto found = all.find(name); found != all.end()) return *found;
    throw InputError("it refers to {}, which is not among its {}", quoted_word(name), kind);
  }
  const std::optional<std::uint64_t> index = as_whole(reference);
  if (!index) throw InputError("a reference to its {} is missing, or is not an index", kind);
  if (*index < list(root_, kind).size()) return all[*index];
  throw InputError("it refers to {}[{}], and has {} of them", kind, *index, all.size());
}

std::string_view Document::buffer(const Json& reference) {
  if (binary_chunk_ && reference.is_string() &&
      reference.get_ref<const std::string&>().ends_with("binary_glTF")) {
    return *binary_chunk_;
  }
  const Json& entry = item("buffers", reference);
  if (const auto found = loaded_.find(&entry); found != loaded_.end()) return found->second;
  if (const Json& uri = member(entry, "uri"); uri.is_string()) {
    return loaded_[&entry] = load_uri(uri.get_ref<const std::string&>(), file_.folder);
  }
  if (!binary_chunk_ || as_whole(reference) != 0U) {
    throw InputError("a buffer has no \"uri\", and is not the binary chunk of a GLB file");
  }
  return *binary_chunk_;
}

std::string_view Document::range(const Json& view) {
  const std::string_view data = buffer(member(view, "buffer"));
  const std::uint64_t offset = whole(view, "byteOffset", 0);
  const std::uint64_t length =
      whole(view, "byteLength", data.size() - std::min<std::uint64_t>(offset, data.size()));
  if (offset + length > data.size()) {
    throw InputError("a buffer is too short: a view of it needs {} bytes, and it has {}",
                     offset + length, data.size());
  }
  return data.substr(offset, length);
}

std::string_view Document::bytes(const Json& view) {
  for (const char* name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    const Json& packing = extension(view, name);
    if (packing.is_null()) continue;
    if (!loaded_.contains(&view)) {
      loaded_[&view] = naming_file(name, [&] { return unpack_meshopt(packing, range(packing)); });
    }
    return loaded_[&view];
  }
  return range(view);
}

}  // namespace cubesim::io::gltf
