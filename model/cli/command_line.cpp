// The only file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"

namespace cubesim::cli {
namespace {

void check_command_name(CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (word.starts_with('-') || std::ranges::find(names, word) != names.end()) return;
  throw InputError("unknown command '{}'; did you mean '{}'?", word, nearest(word, names));
}

}  // namespace

Argument& Argument::required() {
  option_->required();
  return *this;
}

Argument& Argument::single() {
  option_->expected(1)->allow_extra_args(false);
  return *this;
}

Argument& Argument::placeholder(const std::string& name) {
  option_->type_name(name);
  return *this;
}

Argument& Argument::one_of(const std::vector<std::string>& choices) {
  option_->check(CLI::IsMember(choices));
  return *this;
}

Argument& Argument::excludes(const std::string& other) {
  option_->excludes(other);
  return *this;
}

Argument& Argument::needs(const std::string& other) {
  option_->needs(other);
  return *this;
}

Argument Command::word(const std::string& name, std::string& field, const std::string& help) {
  return Argument(app_.add_option(name, field, help));
}

Argument Command::words(const std::string& name, std::vector<std::string>& field,
                        const std::string& help) {
  return Argument(app_.add_option(name, field, help));
}

Argument Command::index(const std::string& name, std::size_t& field) {
  return Argument(app_.add_option(name, field));
}

Argument Command::flag(const std::string& name, bool& field, const std::string& help) {
  return Argument(app_.add_flag(name, field, help));
}

Argument Command::count(const std::string& name, std::optional<int>& field,
                        const std::string& help) {
  const auto take = [&field](int given) { field = given; };
  return Argument(app_.add_option_function<int>(name, take, help)->check(CLI::Range(1, 4096)));
}

Argument Command::text(const std::string& name, std::optional<std::string>& field,
                       const std::string& placeholder, const std::string& help) {
  const auto take = [&field](const std::string& given) { field = given; };
  return custom(name, take, placeholder, help);
}

Argument Command::number(const std::string& name, std::optional<double>& field,
                         const std::string& placeholder, double least, double most,
                         const std::string& help) {
  const auto take = [&field, name](double given) {
    if (std::isnan(given)) throw InputError("{}: it must be a number", name);
    field = given;
  };
  return Argument(app_.add_option_function<double>(name, take, help)
                      ->type_name(placeholder)
                      ->check(CLI::Range(least, most).description("")));
}

Argument Command::repeated(const std::string& name, std::vector<std::string>& field,
                           const std::string& placeholder, const std::string& help) {
  const auto take = [&field](const std::string& given) { field.push_back(given); };
  return Argument(app_.add_option_function<std::string>(name, take, help + "; can be repeated")
                      ->type_name(placeholder)
                      ->trigger_on_parse());
}

Argument Command::custom(const std::string& name,
                         const std::function<void(const std::string&)>& take,
                         const std::string& placeholder, const std::string& help) {
  return Argument(app_.add_option_function<std::string>(name, take, help)->type_name(placeholder));
}

Command CommandLine::add(const std::string& name, const std::string& purpose,
                         void (*run)(const Options&), const std::string& examples) {
  CLI::App& command = *app_.add_subcommand(name, purpose)->footer("Examples:\n" + examples);
  command.callback([run, &options = options_] { run(options); });
  if (purpose.empty()) command.group("");
  return {command, options_};
}

Options parse_swept_command(const std::vector<std::string>& words, bool needs_input) {
  if (words.front() != "render" && words.front() != "voxelize")
    throw InputError("a sweep runs render or voxelize, not '{}'", words.front());
  CLI::App app;
  Options options;
  CommandLine line(app, options);
  declare_render(line);
  declare_voxelize(line);
  CLI::App& command = *app.get_subcommand(words.front())->callback(nullptr);
  command.get_option(words.front() == "render" ? "VOLUME" : "MESH")->required(needs_input);
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw InputError("{}: {}; see cubesim {} --help", words.front(), error.what(), words.front());
  }
  if (command.count("--output") > 0) throw InputError("-o: the sweep's folder goes before the --");
  return options;
}

void run_command_line(int argc, char** argv) {
  CLI::App app("A cycle-accurate simulator of volume-graphics hardware", "cubesim");
  app.set_version_flag("--version", "cubesim " CUBESIM_VERSION);
  app.footer("Examples:\n  cubesim render builtin:phantom:128\n  cubesim render --help");
  app.require_subcommand(1);
  Options options;
  CommandLine line(app, options);
  for (const auto declare : kCommands) declare(line);

  if (argc > 1) check_command_name(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError("{}; see --help", error.what());
  }
}

}  // namespace cubesim::cli
