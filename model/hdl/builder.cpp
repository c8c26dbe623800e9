#include "hdl/builder.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "hdl/ports.hpp"

namespace cubesim::hdl {
namespace {

constexpr double kBytesOfAJob = 1.5e9;
// A translation unit's source. Smaller ones repeat the headers, and larger ones need more memory.
constexpr std::uintmax_t kSmallestUnit = 1'000'000;
constexpr std::uintmax_t kLargestUnit = 6'000'000;

/// Overwrites the line of progress, on a terminal.
void show_on_terminal(const std::string& text) {
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r{}\033[K", text);
}

/// Each of Verilator's messages starts with a line whose first character is a %.
std::vector<std::string> verilator_messages(const std::string& printed) {
  std::vector<std::string> messages;
  const std::string text = "\n" + printed;
  for (std::size_t at = text.find("\n%"); at != std::string::npos;) {
    const std::size_t next = text.find("\n%", at + 1);
    const std::size_t end = std::min(next, text.find("\n- ", at));  // Newer ones end with a report.
    messages.emplace_back(trim(std::string_view(text).substr(at, end - at)));
    at = next;
  }
  return messages;
}

std::string first_few(const std::vector<std::string>& messages) {
  constexpr std::ptrdiff_t kShown = 8;
  const std::ptrdiff_t left_out = std::max<std::ptrdiff_t>(std::ssize(messages) - kShown, 0);
  return fmt::format("{}{}", fmt::join(messages.begin(), messages.end() - left_out, "\n"),
                     left_out > 0 ? fmt::format("\nand {} more", left_out) : "");
}

/// What is wrong with the design, if the warning is one that a simulation must not go on after.
const char* fault_behind(const std::string& warning) {
  if (warning.starts_with("%Warning-UNOPTFLAT")) return "a combinational loop";
  if (warning.starts_with("%Warning-INFINITELOOP")) return "a loop that never ends";
  if (warning.starts_with("%Warning-PINMISSING")) return "a port that is not connected";
  if (warning.starts_with("%Warning-MULTIDRIVEN") &&
      warning.find("combinational") < warning.find('\n'))
    return "a signal with two drivers";
  const bool resized =
      warning.starts_with("%Warning-WIDTH") && warning.find("port connection") < warning.find('\n');
  return resized ? "a port of the wrong width" : nullptr;
}

/// Such a file runs once, at the start, so optimizing it would cost more than it saves.
bool runs_once(const std::string& name) {
  return std::ranges::any_of(std::array{"__Slow", "__Syms", "__Dpi"}, [&](const char* mark) {
    return name.find(mark) != std::string::npos;
  });
}

}  // namespace

void print_notice(const std::string& message) {
  show_on_terminal("");
  fmt::print(stderr, "cubesim: {}\n", message);
}

Builder::Builder(const Design& design, Verilator verilator, const Compiler& compiler)
    : design_(design),
      verilator_(std::move(verilator)),
      compiler_(compiler.command + Command{"-I" + verilator_.include.string(),
                                           "-I" + (verilator_.include / "vltstd").string()}),
      jobs_(static_cast<int>(
          std::clamp<double>(free_memory() / kBytesOfAJob, 1, build_settings().jobs))) {}

std::string Builder::run_verilator(const Design& design, const std::string& folder) const {
  const std::filesystem::path place = scratch_.path() / folder;
  const io::Tool::Outcome outcome =
      run_commands({Command{verilator_.program, "--Mdir", "."} + design.write(place)}, place);
  if (outcome.succeeded) return outcome.printed;

  std::vector<std::string> errors = verilator_messages(outcome.printed);
  std::erase_if(errors, [](const std::string& message) {
    return !message.starts_with("%Error") || message.starts_with("%Error: Exiting due to") ||
           message.starts_with("%Error: Command Failed");
  });
  const std::string said = errors.empty() ? outcome.ending() : first_few(errors);
  if (design.sources().is_ours() || errors.empty()) {
    throw RunError("Verilator failed on {}:\n{}", design.describe(), said);
  }
  const bool unlisted = said.find("Cannot find file containing module") != std::string::npos;
  throw InputError("--rtl-dir: Verilator refuses {}:\n{}{}", design.describe(),
                   design.sources().with_users_names(said),
                   unlisted ? "\nEach module's file must be listed in files.f." : "");
}

void Builder::check_users_module(const std::string& warnings, const Design& ours) const {
  // Ours may draw warnings too, at an unusual size or from a newer Verilator.
  const std::vector<std::string> known = verilator_messages(run_verilator(ours, "ours"));
  const auto as_ours = [&](const std::string& warning) {
    const auto without_place = [](const std::string& message) {
      std::string line = message.substr(0, message.find('\n'));
      std::erase_if(line, [](char letter) { return letter >= '0' && letter <= '9'; });
      return line;
    };
    return std::ranges::count(known, without_place(warning), without_place) > 0;
  };
  const std::vector<std::string> ports =
      port_differences(scratch_.read("ours/Vtop.h"), scratch_.read("module/Vtop.h"));
  if (!ports.empty()) {
    throw InputError("--rtl-dir: the ports of {} in {} must be those of ours: {}",
                     design_.describe(), design_.sources().root().string(), fmt::join(ports, "; "));
  }
  std::vector<std::string> others;
  for (const std::string& warning : verilator_messages(warnings)) {
    if (as_ours(warning)) continue;
    others.push_back(design_.sources().with_users_names(warning));
    if (const char* fault = fault_behind(warning)) {
      throw InputError("--rtl-dir: Verilator finds {} in {}:\n{}", fault, design_.describe(),
                       others.back());
    }
  }
  if (!others.empty()) print_notice("warning: Verilator says:\n" + first_few(others));
}

void Builder::verilate() {
  const std::string warnings = run_verilator(design_, "module");
  if (const std::optional<Design> ours = design_.original()) check_users_module(warnings, *ours);
}

void Builder::precompile(const std::filesystem::path& header) {
  const std::filesystem::path precompiled = header.string() + ".gch";
  std::error_code error;
  if (std::filesystem::exists(precompiled, error)) return;
  write_whole_file(header, "#include <verilated.h>\n#include <verilated_dpi.h>\n");
  PendingFile file(precompiled);
  const Command command =
      compiler_ + Command{"-x", "c++-header", header.string(), "-o", file.temporary().string()};
  if (run_commands({command}).succeeded) file.commit();  // If not, compile() does without.
}

std::vector<std::string> Builder::write_translation_units() const {
  const std::filesystem::path folder = scratch_.path() / "module";
  std::vector<std::pair<bool, std::string>> files;
  std::uintmax_t total = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    if (!name.ends_with(".cpp")) continue;
    files.emplace_back(runs_once(name), name);
    total += entry.file_size();
  }
  std::ranges::sort(files);  // The optimized ones take longest, and so start first.

  const std::uintmax_t limit = std::clamp(total / (2 * jobs_ - 1), kSmallestUnit, kLargestUnit);
  std::vector<std::string> texts = {std::string("#include \"Vtop.h\"\n") + kEntryPoints};
  std::uintmax_t bytes = 0;
  for (const auto& [once, name] : files) {
    if (bytes >= limit) {
      texts.emplace_back();
      bytes = 0;
    }
    if (once) texts.back() += "#pragma GCC optimize(\"O0\")\n#pragma clang optimize off\n";
    texts.back() += fmt::format("#include \"{}\"\n", name);
    bytes += std::filesystem::file_size(folder / name);
  }
  std::vector<std::string> units;
  units.reserve(texts.size());
  for (const std::string& text : texts) {
    scratch_.write("module/" + units.emplace_back(fmt::format("unit{}.cpp", units.size())), text);
  }
  return units;
}

std::string Builder::compile(const std::filesystem::path& header) {
  const std::filesystem::path folder = scratch_.path() / "module";
  const std::vector<std::string> units = write_translation_units();
  const auto compile_all = [&](const Command& options) {
    std::vector<Command> commands;
    commands.reserve(units.size());
    for (const std::string& unit : units) {
      commands.push_back(compiler_ + options + Command{"-c", unit, "-o", unit + ".o"});
    }
    int done = 0;
    const auto show = [&] {
      show_on_terminal(fmt::format("compiling: {} of {} files done", done++, units.size()));
    };
    show();
    io::Tool::Outcome outcome = run_commands(commands, folder, jobs_, show);
    show_on_terminal("");
    return outcome;
  };
  const std::string precompiled = header.string() + ".gch";
  io::Tool::Outcome outcome{false, ""};
  if (access(precompiled.c_str(), R_OK) == 0) outcome = compile_all({"-include", header.string()});
  if (!outcome.succeeded) {
    outcome = compile_all({});
    if (outcome.succeeded) std::remove(precompiled.c_str());
  }
  if (outcome.succeeded) {
    Command link = compiler_ + Command{"-shared", "-o", "module.so"};
    for (const std::string& unit : units) link.push_back(unit + ".o");
    outcome = run_commands({link}, folder);
  }
  if (!outcome.succeeded) {
    throw RunError("{} failed on the C++ that Verilator made of {}: {}", compiler_.front(),
                   design_.describe(), outcome.ending());
  }
  return scratch_.read("module/module.so");
}

}  // namespace cubesim::hdl
