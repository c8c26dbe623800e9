#include "support/isolated.hpp"

#include <catch2/catch.hpp>
#include <cstdio>

#include "base/child.hpp"

namespace cubesim::tb {
namespace {

/// Three parts for each entry: its kind, its name and its bytes.
Child::Parts parts_of(const Record& record) {
  Child::Parts parts;
  for (const auto& [name, text] : record.texts) parts.insert(parts.end(), {"text", name, text});
  for (const auto& [name, numbers] : record.numbers) {
    const std::string bytes(reinterpret_cast<const char*>(numbers.data()),
                            numbers.size() * sizeof(double));
    parts.insert(parts.end(), {"numbers", name, bytes});
  }
  return parts;
}

Record record_of(const Child::Parts& parts) {
  Record record;
  for (std::size_t at = 0; at < parts.size(); at += 3) {
    const std::string& bytes = parts.at(at + 2);
    if (parts[at] == "text") {
      record.texts[parts[at + 1]] = bytes;
      continue;
    }
    auto& numbers = record.numbers[parts[at + 1]];
    numbers.resize(bytes.size() / sizeof(double));
    std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
  }
  return record;
}

}  // namespace

void Record::add(const Statistics& stats) {
  for (const Statistic& statistic : stats.all()) {
    std::visit(
        [&]<class T>(const T& value) {
          if constexpr (std::is_same_v<T, std::string>) {
            texts[statistic.name] = value;
          } else if constexpr (std::is_arithmetic_v<T>) {
            numbers[statistic.name] = {static_cast<double>(value)};
          } else {
            numbers[statistic.name].assign(value.begin(), value.end());
          }
        },
        statistic.value);
  }
}

Record isolated(const std::function<void(Record&)>& body) {
  std::fflush(nullptr);
  Child child([&] {
    Record record;
    body(record);
    return parts_of(record);
  });
  return record_of(child.result());
}

std::string& wave_folder() {
  static std::string folder;
  return folder;
}

sim::Settings bench_settings(int pipelines, double stall_probability) {
  sim::Settings settings;
  settings.pipelines = pipelines;
  settings.stall_probability = stall_probability;
  if (!wave_folder().empty()) {
    static std::map<std::string, int> runs;
    std::string name = Catch::getResultCapture().getCurrentTestName();
    std::ranges::replace_if(
        name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    settings.trace.file = wave_folder() + "/" + name + "_" + std::to_string(++runs[name]) + ".vcd";
  }
  return settings;
}

}  // namespace cubesim::tb
