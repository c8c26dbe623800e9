#include "study/sweep/slurm_settings.hpp"

#include <array>
#include <cstdlib>
#include <string_view>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::study {
namespace {

struct SbatchOption {
  std::string_view name;
  std::string_view letter;

  /// sbatch also takes the start of a name.
  [[nodiscard]] bool is(std::string_view word) const {
    if (!word.starts_with("--")) return !letter.empty() && word.starts_with(letter);
    return name.starts_with(word.substr(0, word.find('=')));
  }
};

constexpr std::array<SbatchOption, 9> kReservedOptions = {{{"--array", "-a"},
                                                           {"--job-name", "-J"},
                                                           {"--output", "-o"},
                                                           {"--error", "-e"},
                                                           {"--chdir", "-D"},
                                                           {"--wait", "-W"},
                                                           {"--quiet", "-Q"},
                                                           {"--wrap", ""},
                                                           {"--test-only", ""}}};

bool has_value(const std::string& option) {
  return option.starts_with("--") ? option.find('=') != std::string::npos : option.size() > 2;
}

void append_value(std::string& option, std::string_view value) {
  option.append(option.starts_with("--") ? "=" : "").append(value);
}

}  // namespace

std::string SlurmSettings::clusters() const {
  std::string names;
  for (const char* variable : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"}) {
    if (const char* value = std::getenv(variable); value != nullptr && *value != 0) names = value;
  }
  for (const std::string& option : sbatch) {
    if (SbatchOption{"--clusters", "-M"}.is(option) && has_value(option))
      names = option.substr(option.starts_with("--") ? option.find('=') + 1 : 2);
  }
  return names;
}

std::vector<std::string> sbatch_options(const std::vector<std::string>& words) {
  std::vector<std::string> options;
  for (const std::string& given : words) {
    const std::string_view word = trim(given);
    if (!word.starts_with('-') && !options.empty() && !has_value(options.back())) {
      append_value(options.back(), word);
    } else if (!word.starts_with('-') || word.find_first_not_of('-') == std::string_view::npos) {
      throw InputError("--sbatch: '{}' is not an option; write it as --NAME=VALUE", word);
    } else if (const std::size_t space = word.find(' '); space < word.find('=')) {
      append_value(options.emplace_back(word.substr(0, space)), trim(word.substr(space)));
    } else {
      options.emplace_back(word);
    }
    for (const SbatchOption& reserved : kReservedOptions) {
      if (!reserved.is(options.back())) continue;
      throw InputError("--sbatch: {} cannot be given, as the sweep could not then follow its jobs",
                       reserved.name);
    }
  }
  return options;
}

}  // namespace cubesim::study
