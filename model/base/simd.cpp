#include "base/simd.hpp"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <cstdint>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim {
namespace {

std::int64_t selected = 0;

const std::vector<std::int64_t>& targets() {
  static const std::vector<std::int64_t> found = hwy::SupportedAndGeneratedTargets();
  return found;
}

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "avx512";
  return lower_case(hwy::TargetName(target));
}

}  // namespace

std::vector<std::string> available_simd() {
  std::vector<std::string> names;
  for (const std::int64_t target : targets()) names.push_back(name_of(target));
  return names;
}

void select_simd(const std::string& name) {
  for (const std::int64_t target : targets()) {
    if (name == "auto" || name == name_of(target)) {
      hwy::GetChosenTarget().Update(target);
      selected = target;
      return;
    }
  }
  throw InputError("--simd: '{}' is not available on this processor; choose from auto, {}", name,
                   fmt::join(available_simd(), ", "));
}

std::string selected_simd() {
  return name_of(selected != 0 ? selected : targets().front());
}

}  // namespace cubesim
