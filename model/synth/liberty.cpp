#include "synth/liberty.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::synth {
namespace {

class LibertyParser {
 public:
  explicit LibertyParser(std::string_view text) : text_(text) {}

  Statement library() {
    skip_blanks();
    if (!text_.substr(at_).starts_with("library"))
      throw InputError("not a Liberty file: it has no library group");
    Statement group = statement(0);
    if (group.form != Statement::Form::kGroup) fail("the library has no {");
    skip_blanks();
    if (at_ < text_.size()) fail("there is more after the library's closing }");
    return group;
  }

 private:
  static constexpr int kDeepest = 32;

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError("line {}: {}", 1 + std::ranges::count(text_.substr(0, at_), '\n'), cause);
  }

  [[nodiscard]] bool sees(std::string_view word) const {
    return text_.substr(at_).starts_with(word);
  }

  bool takes(std::string_view word) {
    skip_blanks();
    if (!sees(word)) return false;
    at_ += word.size();
    return true;
  }

  void skip_past(std::string_view end, std::size_t from, std::string_view cause) {
    const std::size_t found = text_.find(end, from);
    if (found == std::string_view::npos) fail(cause);
    at_ = found + end.size();
  }

  /// Comments and the backslashes that continue a line are blanks too, as are spare semicolons.
  void skip_blanks() {
    while ((at_ = std::min(text_.find_first_not_of(" \t\r\n\f\\;", at_), text_.size())) <
           text_.size()) {
      if (sees("/*")) {
        skip_past("*/", at_ + 2, "a comment never ends");
      } else if (sees("//")) {
        at_ = text_.find('\n', at_);
      } else {
        return;
      }
    }
  }

  /// Up to a comment, or to the first of `ends` outside quotes.
  std::string_view value(std::string_view ends) {
    skip_blanks();
    const std::size_t start = at_;
    while (at_ < text_.size() && ends.find(text_[at_]) == std::string_view::npos) {
      if (sees("\"")) {
        skip_past("\"", at_ + 1, "a quotation never ends");
      } else if (sees("/*") && ends == ")") {
        skip_blanks();
      } else if (sees("/*") || sees("//")) {
        break;
      } else {
        at_ += sees("\\\n") ? 2 : 1;
      }
    }
    return trim(text_.substr(start, at_ - start));
  }

  Statement statement(int depth) {
    if (depth > kDeepest) fail("the groups nest too deeply");
    Statement result;
    result.name = value(" \t\n:(){};");
    if (!result.name.empty() && takes(":")) {
      result.value = value(";\n}");  // Some libraries leave out a semicolon.
      return result;
    }
    if (at_ == text_.size()) fail("the file ends inside a group");
    if (result.name.empty() || !takes("(")) fail("expected an attribute or a group");
    result.value = value(")");
    if (!takes(")")) fail("a ( is never closed");
    result.form = takes("{") ? Statement::Form::kGroup : Statement::Form::kComplex;
    while (result.form == Statement::Form::kGroup && !takes("}"))
      result.members.push_back(statement(depth + 1));
    return result;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::string Statement::word() const {
  std::string text(value);
  std::erase_if(text,
                [](unsigned char letter) { return std::isspace(letter) != 0 || letter == '"'; });
  return text;
}

const Statement* Statement::find(std::string_view member) const {
  const auto found = std::ranges::find(members, member, &Statement::name);
  return found == members.end() ? nullptr : &*found;
}

Statement parse_liberty(std::string_view text) {
  return LibertyParser(text).library();
}

std::optional<double> parse_unit(std::string_view written) {
  const std::string unit = lower_case(replace_all(std::string(written), ",", ""));
  const std::size_t letters = std::min(unit.find_first_not_of("0123456789."), unit.size());
  const std::optional<double> size = parse_number<double>(unit.substr(0, letters));
  if (!size || *size == 0 || letters == unit.size()) return std::nullopt;
  if (letters + 1 == unit.size()) return size;
  const std::size_t prefix = std::string_view("munpf").find(unit[letters]);
  if (prefix == std::string_view::npos) return std::nullopt;
  return *size / std::pow(1000, prefix + 1);
}

}  // namespace cubesim::synth
