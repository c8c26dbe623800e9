#include "support/isolated.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdio>
#include <memory>
#include <stdexcept>

namespace cubesim::tb {
namespace {

template <class Sequence>
void put(std::FILE* file, const Sequence& sequence) {
  const std::size_t size = sequence.size();
  std::fwrite(&size, sizeof size, 1, file);
  if (size > 0) std::fwrite(sequence.data(), sizeof sequence[0], size, file);
}

template <class Sequence>
Sequence get(std::FILE* file) {
  std::size_t size = 0;
  if (std::fread(&size, sizeof size, 1, file) != 1) throw std::runtime_error("the child crashed");
  Sequence sequence(size, {});
  if (size > 0 && std::fread(sequence.data(), sizeof sequence[0], size, file) != size) {
    throw std::runtime_error("the child's report is cut short");
  }
  return sequence;
}

template <class Sequence>
void put_map(std::FILE* file, const std::map<std::string, Sequence>& map) {
  for (const auto& [name, sequence] : map) {
    put(file, name);
    put(file, sequence);
  }
  put(file, std::string());
}

template <class Sequence>
void get_map(std::FILE* file, std::map<std::string, Sequence>& map) {
  for (auto name = get<std::string>(file); !name.empty(); name = get<std::string>(file)) {
    map[name] = get<Sequence>(file);
  }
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
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
  std::fflush(nullptr);
  Record record;
  const pid_t child = fork();
  if (child == 0) {
    try {
      body(record);
    } catch (const std::exception& error) {
      record.texts["exception"] = error.what();
    }
    put_map(file.get(), record.numbers);
    put_map(file.get(), record.texts);
    std::fflush(file.get());
    _exit(0);
  }
  waitpid(child, nullptr, 0);
  std::fseek(file.get(), 0, SEEK_SET);
  get_map(file.get(), record.numbers);
  get_map(file.get(), record.texts);
  if (record.texts.contains("exception")) throw std::runtime_error(record.texts["exception"]);
  return record;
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
