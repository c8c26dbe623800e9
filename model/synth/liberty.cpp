#include "synth/liberty.hpp"

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::synth {

std::string find_buffer_cell(const std::filesystem::path& liberty) {
  return io::naming_file(liberty.string(), [&] {
    std::string text = io::read_text(liberty, std::size_t{2} << 30);
    std::erase_if(text,
                  [](unsigned char letter) { return std::isspace(letter) != 0 || letter == '"'; });
    if (text.find("library(") == std::string::npos) {
      throw InputError("not a Liberty file: it has no library group");
    }

    // A buffer has two pins, and its output's function is the other's name.
    std::string cell;
    std::vector<std::string> pins;
    std::string function;
    const auto is_buffer = [&] {
      return pins.size() == 2 && std::ranges::count(pins, function) == 1;
    };
    for (std::string statement : split(text, "{};")) {
      if (const std::size_t comment = statement.rfind("*/"); comment != std::string::npos) {
        statement.erase(0, comment + 2);
      }
      const auto word = [&](std::size_t which) { return split(statement, "():").at(which); };
      if (statement.starts_with("cell(")) {
        if (is_buffer()) break;
        cell = word(1);
        pins.clear();
        function.clear();
      }
      if (statement.starts_with("pin(")) pins.push_back(word(1));
      if (statement.starts_with("function:")) {
        function = word(statement.starts_with("function:(") ? 2 : 1);
      }
    }
    if (!is_buffer()) throw InputError("the library has no buffer cell");
    return cell;
  });
}

}  // namespace cubesim::synth
