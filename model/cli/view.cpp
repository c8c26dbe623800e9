// Checks the options and the files as `render` does, and hands over to the viewer's own program.
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/option_groups.hpp"
#include "io/file_watch.hpp"

namespace cubesim::cli {
namespace {

constexpr const char* kViewerProgram = "cubesim-view";

void check_viewed_files(const study::Job& asked) {
  study::Job job = asked;
  const auto is_scene = [](const std::string& name) { return lower_case(name).ends_with(".iv"); };
  for (const std::string& name : job.inputs) {
    if (is_scene(name) && access(name.c_str(), R_OK) != 0)
      throw InputError("{}: {}", name, std::strerror(errno));
  }
  std::erase_if(job.inputs, is_scene);
  if (!job.inputs.empty()) study::open_input(job, {});
}

bool is_set(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

void view_command(const Options& options) {
  study::Job job = job_from(options, study::Job::Kind::kRender);
  if (job.settings.engine == "timing") job.settings.engine = "systemc";  // The panel's affair.
  job.check();
  if (options.screenshot && !lower_case(*options.screenshot).ends_with(".png"))
    throw InputError("--screenshot: '{}' must end in .png", *options.screenshot);
  check_viewed_files(job);
  if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY"))
    throw InputError(
        "view: there is no display, since DISPLAY is not set; without a screen, use `cubesim "
        "render`, or `xvfb-run cubesim view --screenshot FILE.png`");

  const std::filesystem::path program = io::this_program();
  std::vector<std::string> words = {kViewerProgram, "--program", program};
  if (options.screenshot) words.insert(words.end(), {"--screenshot", *options.screenshot});
  study::Settings defaults;
  const params::Table plain = defaults.table();
  const params::Table given = job.settings.table();
  // In the table's order, so that a part's name comes before its own figures.
  for (const params::Parameter& parameter : given.all()) {
    if (parameter.get() == plain.find(parameter.key).get()) continue;
    plain.set(parameter.key, parameter.get());
    words.insert(words.end(), {"--set", parameter.key + "=" + params::to_toml(parameter.get())});
  }
  words.emplace_back("--");
  words.insert(words.end(), options.inputs.begin(), options.inputs.end());

  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execv((program.parent_path() / kViewerProgram).c_str(), arguments.data());
  execvp(kViewerProgram, arguments.data());
  throw InputError(
      "view: the viewer is not installed; install the package cubesim-viewer, or in a checkout use "
      "`scripts/run.sh view`");
}

}  // namespace

void declare_view(CommandLine& line) {
  Command command = line.add("view", "Turn a volume in a window, and watch the machine",
                             view_command, "  cubesim view builtin:phantom:128 --preset vg500");
  command
      .words("VOLUME", command.options.inputs,
             "As for render, with any .iv files of objects; or a saved .iv scene")
      .required();
  command.text("--arch", command.options.arch, "NAME", "As for render");
  command.text("--screenshot", command.options.screenshot, "FILE.png",
               "Draw once, save the window, and end");
  add_parameter_options(command);
}

}  // namespace cubesim::cli
