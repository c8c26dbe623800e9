#include "hdl/design.hpp"

#include "base/digest.hpp"
#include "base/error.hpp"
#include "hdl/build_options.hpp"
#include "hdl/commands.hpp"

namespace cubesim::hdl {

BuildSettings& build_settings() {
  static BuildSettings settings{.compiler_options = {kOptimization}, .signals = {}};
  return settings;
}

Design::Design(Sources sources, std::string folder, std::string top, Parameters parameters,
               bool counts_lines)
    : sources_(std::move(sources)),
      folder_(std::move(folder)),
      top_(std::move(top)),
      parameters_(std::move(parameters)),
      counts_lines_(counts_lines) {
  const BuildSettings& settings = build_settings();
  arguments_ = {
      "--cc", "--prefix", "Vtop", "--top-module", top_, "-O3", "--x-assign", "fast", "--no-timing",
      "-Wno-fatal",
      // Verilator 5.006 can leave a loop variable undeclared when it rolls up assignments.
      "-fno-reloop",
      // Whole, a wide top's functions take the compiler more than twice as long.
      "--output-split", "10000", "--output-split-cfuncs", "1000"};
  arguments_ = arguments_ + settings.verilator_options + sources_.include_options(folder_);
  if (counts_lines_) arguments_.emplace_back("--coverage-line");
  for (const auto& [name, value] : parameters_) {
    arguments_.push_back(fmt::format("-G{}={}", name, value));
  }

  const std::string signals =
      (sources_.has(kSignalsFile) ? sources_ : Sources()).read(kSignalsFile);
  files_ = {{kSignalsFile, settings.signals.value_or(signals)}};
  for (SourceFile& file : sources_.listed(folder_)) files_.push_back(std::move(file));
  for (const SourceFile& file : files_) arguments_.push_back(written_path(file));
  for (SourceFile& file : sources_.included(folder_)) files_.push_back(std::move(file));
}

std::string Design::describe() const {
  std::vector<std::string> values;
  for (const auto& [name, value] : parameters_) values.push_back(fmt::format("{}={}", name, value));
  return values.empty() ? top_ : fmt::format("{} ({})", top_, fmt::join(values, ", "));
}

std::optional<Design> Design::original() const {
  if (sources_.is_ours()) return std::nullopt;
  Design ours({}, folder_, top_, parameters_, counts_lines_);
  return ours.files_ == files_ ? std::nullopt : std::optional(std::move(ours));
}

std::string Design::fingerprint() const {
  Digest digest;
  for (const std::string& argument : arguments_) digest.add(argument);
  for (const SourceFile& file : files_) digest.add(file.path).add(file.text);
  // A user's module was held to the ports of ours when it was built, and ours may change.
  if (const std::optional<Design> ours = original()) digest.add(ours->fingerprint());
  return digest.text();
}

std::vector<std::string> Design::write(const std::filesystem::path& directory) const {
  for (const SourceFile& file : files_) write_source(file, directory);
  return arguments_;
}

}  // namespace cubesim::hdl
