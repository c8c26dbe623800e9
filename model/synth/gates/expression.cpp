#include "synth/gates/expression.hpp"

#include "base/error.hpp"

namespace cubesim::synth {
namespace {

/// From the loosest to the tightest: or, and, exclusive or, not. A blank means "and" too.
class ExpressionParser {
 public:
  explicit ExpressionParser(std::string_view text) : text_(text) {}

  Expression whole() {
    sum(0);
    if (next() != '\0') fail();
    return std::move(result_);
  }

 private:
  using Operation = Expression::Operation;
  static constexpr int kDeepest = 64;

  [[noreturn]] void fail() const { throw InputError("cannot read the function {}", text_); }

  char next() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n\\\"", at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool takes(std::string_view letters) {
    if (letters.find(next()) == std::string_view::npos) return false;
    ++at_;
    return true;
  }

  void emit(Operation operation) { result_.steps.push_back({operation, ""}); }

  void sum(int depth) {
    for (product(depth); takes("+|"); emit(Operation::kOr)) product(depth);
  }

  void product(int depth) {
    const auto continues = [&] {
      return takes("&*") ||
             (next() != '\0' && std::string_view("+|)").find(next()) == std::string_view::npos);
    };
    for (difference(depth); continues(); emit(Operation::kAnd)) difference(depth);
  }

  void difference(int depth) {
    for (factor(depth); takes("^"); emit(Operation::kXor)) factor(depth);
  }

  void factor(int depth) {
    if (depth > kDeepest) fail();
    if (takes("!")) {
      factor(depth + 1);
      emit(Operation::kNot);
    } else if (takes("(")) {
      sum(depth + 1);
      if (!takes(")")) fail();
    } else {
      const std::size_t start = at_;
      at_ = std::min(text_.find_first_of(" \t\r\n\\\"+|&*^!'()", at_), text_.size());
      if (at_ == start) fail();
      result_.steps.push_back({Operation::kName, std::string(text_.substr(start, at_ - start))});
    }
    while (takes("'")) emit(Operation::kNot);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  Expression result_;
};

}  // namespace

Expression parse_expression(std::string_view text) {
  return ExpressionParser(text).whole();
}

}  // namespace cubesim::synth
