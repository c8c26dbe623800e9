#include "synth/cell_library.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "base/text.hpp"
#include "io/decompressor.hpp"
#include "io/input_file.hpp"
#include "synth/liberty.hpp"

namespace cubesim::synth {
namespace {

constexpr std::size_t kLargestLiberty = std::size_t{2} << 30;

std::string read_plain_or_gzipped(const std::string& file) {
  if (io::read_start(file, 2) != "\x1f\x8b") return io::read_text(file, kLargestLiberty);
  std::ifstream packed(file, std::ios::binary);
  const auto stream = io::decompress(packed, io::Compression::kDeflate);
  std::string text;
  std::vector<char> chunk(std::size_t{1} << 20);
  while (const std::size_t count = stream->read(std::as_writable_bytes(std::span(chunk)))) {
    if (text.size() + count > kLargestLiberty)
      throw InputError("it unpacks to more than {} bytes, which is the limit", kLargestLiberty);
    require_memory(2 * static_cast<double>(text.size()), "unpacking it");
    text.append(chunk.data(), count);
  }
  if (!stream->complete()) throw InputError("the gzip data is cut short");
  return io::decode_text(std::move(text));
}

using Renaming = std::map<std::string, std::string>;

/// A table names its template as its group's value, and `templates` has new names for those.
void print(const Statement& statement, const Renaming& templates, std::string& text) {
  text += statement.name;
  if (statement.form == Statement::Form::kSimple) {
    text += fmt::format(" : {};\n", statement.value);
  } else if (statement.form == Statement::Form::kComplex) {
    text += fmt::format(" ({});\n", statement.value);
  } else {
    const bool may_be_table = statement.name != "cell" && statement.name != "pin";
    const auto renamed = may_be_table ? templates.find(statement.word()) : templates.end();
    text +=
        fmt::format(" ({}) {{\n", renamed == templates.end() ? statement.value
                                                             : std::string_view(renamed->second));
    for (const Statement& member : statement.members) print(member, templates, text);
    text += "}\n";
  }
}

std::string word_of(const Statement& group, std::string_view attribute) {
  const Statement* member = group.find(attribute);
  return member == nullptr ? "" : member->word();
}

/// What a cell of two pins makes of its input: "A" for a buffer, "!A" or "A'" for an inverter.
std::string function_of_one_input(const Statement& cell) {
  std::vector<const Statement*> pins;
  for (const Statement& member : cell.members) {
    if (member.name == "pin") pins.push_back(&member);
  }
  if (pins.size() != 2) return "";
  if (pins[0]->find("function") != nullptr) std::swap(pins[0], pins[1]);
  std::string function = word_of(*pins[1], "function");
  std::erase_if(function, [](char letter) { return letter == '(' || letter == ')'; });
  const std::string input = pins[0]->word();
  return input.empty() ? "" : replace_all(function, input, "A");
}

/// The same for 1ns and 1.0ns, and for 1000ps.
std::string normal_unit(const std::string& written) {
  const std::optional<double> size = parse_unit(written);
  return size ? fmt::format("{:.6g}", *size) : lower_case(written);
}

class LibraryJoiner {
 public:
  LibraryJoiner(CellLibrary& library, const RunContext& context)
      : library_(library), context_(context) {}

  void add(const std::string& file) {
    const std::string text = read_plain_or_gzipped(file);
    Statement group = parse_liberty(text);
    require_same_units(group);
    std::erase_if(group.members,
                  [&](const Statement& each) { return each.name == "cell" && !keep(each, file); });
    const bool is_first = library_.texts.empty();
    const std::string name = fmt::format("cells{}", library_.texts.size());
    group.value = name;
    print(group, {}, library_.texts.emplace_back());

    // The first file gives the library's attributes. The others' templates get names of their own.
    Renaming templates;
    for (const Statement& member : group.members) {
      const bool is_template = member.name.ends_with("_template") || member.name == "type";
      if (is_template && !is_first && member.name != "type")
        templates[member.word()] = name + "_" + member.word();
      if (member.name != "cell" && (is_first || is_template)) print(member, templates, header_);
    }
    for (const Statement& member : group.members) {
      if (member.name == "cell") print(member, templates, cells_);
    }
  }

  void finish() {
    for (const std::string& pattern : library_.dont_use) {
      if (!matched_.contains(pattern))
        context_.warn(fmt::format("--dont-use: no cell's name matches '{}'", pattern));
    }
    for (const auto& [kind, present] : {std::pair{"buffer", !library_.buffer.empty()},
                                        {"inverter", has_inverter_},
                                        {"flip-flop", has_flip_flop_}}) {
      if (present) continue;
      throw InputError("{}: the library has no {} cell{}; give each of its files with --liberty",
                       fmt::join(library_.files, ", "), kind,
                       left_out_ ? " besides any that are left out" : "");
    }
    library_.joined = "library (cells) {\n" + header_ + cells_ + "}\n";
  }

 private:
  void require_same_units(const Statement& group) {
    for (const auto& [attribute, if_absent] :
         {std::pair{"time_unit", "1ns"}, {"capacitive_load_unit", "1,pf"}}) {
      const std::string own = group.find(attribute) ? word_of(group, attribute) : if_absent;
      const std::string& first = units_.emplace(attribute, own).first->second;
      if (normal_unit(own) == normal_unit(first)) continue;
      throw InputError("its {} is {}, and that of {} is {}; the files must have the same units",
                       attribute, own, library_.files.front(), first);
    }
  }

  bool keep(const Statement& cell, const std::string& file) {
    const std::string name = cell.word();
    bool unwanted = word_of(cell, "dont_use") == "true";
    for (const std::string& pattern : library_.dont_use) {
      if (fnmatch(pattern.c_str(), name.c_str(), 0) != 0) continue;
      matched_.insert(pattern);
      unwanted = true;
    }
    left_out_ = left_out_ || unwanted;
    if (unwanted) return false;
    if (const auto [first, is_new] = homes_.emplace(name, file); !is_new) {
      if (repeating_.insert(file).second) {
        context_.warn(fmt::format("{}: {} is in {} already; the first cell of each name is used",
                                  file, name, first->second));
      }
      return false;
    }
    if (const auto area = parse_number<double>(word_of(cell, "area"))) library_.areas[name] = *area;
    const std::string function = function_of_one_input(cell);
    if (function == "A" && library_.buffer.empty()) {
      library_.buffer = name;
      for (const Statement& pin : cell.members) {
        if (pin.name == "pin")
          (pin.find("function") ? library_.buffer_output : library_.buffer_input) = pin.word();
      }
    }
    has_inverter_ = has_inverter_ || function == "!A" || function == "A'";
    has_flip_flop_ = has_flip_flop_ || cell.find("ff") != nullptr;
    return true;
  }

  CellLibrary& library_;
  const RunContext& context_;
  std::string header_;
  std::string cells_;
  std::map<std::string, std::string> units_;
  std::map<std::string, std::string> homes_;  ///< Each cell's file.
  std::set<std::string> matched_;
  std::set<std::string> repeating_;
  bool left_out_ = false;
  bool has_inverter_ = false;
  bool has_flip_flop_ = false;
};

}  // namespace

double CellLibrary::area_of(const Contents& contents) const {
  double area = 0;
  for (const auto& [type, count] : contents.cells) {
    const auto found = areas.find(type);
    if (found == areas.end()) {
      throw RunError("{}: the design needs the cell {}, and the library {}", fmt::join(files, ", "),
                     type, type.starts_with('$') ? "has none like it" : "gives no area for it");
    }
    area += count * found->second;
  }
  return area;
}

CellLibrary read_library(const std::vector<std::string>& files,
                         const std::vector<std::string>& dont_use, const RunContext& context) {
  CellLibrary library;
  library.files = files;
  library.dont_use = dont_use;
  LibraryJoiner joiner(library, context);
  for (const std::string& file : files) io::naming_file(file, [&] { joiner.add(file); });
  joiner.finish();
  return library;
}

}  // namespace cubesim::synth
