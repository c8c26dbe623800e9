// The parser of the command line. It keeps CLI11, which is slow to compile, out of the commands'
// own files.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/options.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace cubesim::cli {

/// An option or a positional argument.
class Argument {
 public:
  explicit Argument(CLI::Option* option) : option_(option) {}

  Argument& required();
  /// A list takes just one word.
  Argument& single();
  /// What stands for its value in the help.
  Argument& placeholder(const std::string& name);
  Argument& one_of(const std::vector<std::string>& choices);
  // These name an option that was added before.
  Argument& excludes(const std::string& other);
  Argument& needs(const std::string& other);

 private:
  CLI::Option* option_;
};

/// Each call adds an argument, which fills a field of `options`. A name without dashes is
/// positional.
class Command {
 public:
  Command(CLI::App& app, Options& filled) : options(filled), app_(app) {}

  Argument word(const std::string& name, std::string& field, const std::string& help);
  Argument words(const std::string& name, std::vector<std::string>& field, const std::string& help);
  Argument index(const std::string& name, std::size_t& field);
  Argument flag(const std::string& name, bool& field, const std::string& help);
  /// Of threads or jobs.
  Argument count(const std::string& name, std::optional<int>& field, const std::string& help);
  Argument text(const std::string& name, std::optional<std::string>& field,
                const std::string& placeholder, const std::string& help);
  Argument number(const std::string& name, std::optional<double>& field,
                  const std::string& placeholder, double least, double most,
                  const std::string& help);
  Argument repeated(const std::string& name, std::vector<std::string>& field,
                    const std::string& placeholder, const std::string& help);
  Argument custom(const std::string& name, const std::function<void(const std::string&)>& take,
                  const std::string& placeholder, const std::string& help);

  Options& options;

 private:
  CLI::App& app_;
};

class CommandLine {
 public:
  CommandLine(CLI::App& app, Options& options) : app_(app), options_(options) {}

  /// `run` prints its result, or throws InputError or RunError. A command with no `purpose` is left
  /// out of the help.
  Command add(const std::string& name, const std::string& purpose, void (*run)(const Options&),
              const std::string& examples);

 private:
  CLI::App& app_;
  Options& options_;
};

/// Runs the command that the arguments name, or prints the help that they ask for.
void run_command_line(int argc, char** argv);

/// The options of `render ...` or `voxelize ...`, which is not run.
Options parse_swept_command(const std::vector<std::string>& words, bool needs_input);

}  // namespace cubesim::cli
