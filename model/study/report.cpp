#include "study/report.hpp"

#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "io/tool.hpp"
#include "params/toml.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

std::string write_report(const ReportRequest& request) {
  const io::ScratchFolder scratch;
  for (const auto& [name, text] : report_sources()) scratch.write(name, text);
  Settings defaults;  // The report lists the settings that differ from them.
  scratch.write("defaults.toml", params::to_toml(defaults.table()));
  std::vector<std::string> words = {"-B", "main.py",
                                    std::filesystem::absolute(request.folder).string(),
                                    fmt::format("{}", request.target_fps.value_or(0))};
  for (const std::string& folder : request.synth)
    words.push_back(std::filesystem::absolute(folder).string());
  const auto made = [&](const char* name) {
    return std::filesystem::exists(scratch.path() / name);
  };

  std::exception_ptr crash;
  // The first python3 on PATH may not be the one that sees the system's modules.
  for (const char* program : {"/usr/bin/python3", "python3"}) {
    const io::Tool python{program, "python3-matplotlib"};
    if (!python.exists()) continue;
    try {
      static_cast<void>(python.run(words, scratch.path()));
    } catch (const RunError&) {
      crash = crash ? crash : std::current_exception();
      continue;
    }
    if (made("refusal.txt")) throw InputError("{}", scratch.read("refusal.txt"));
    if (!made("report.html")) continue;
    write_whole_file(request.folder / "report.html", scratch.read("report.html"));
    return scratch.read("finding.txt");
  }
  if (crash) std::rethrow_exception(crash);
  throw InputError(
      "a report needs Python 3 with matplotlib; on Debian: apt-get install python3-matplotlib");
}

}  // namespace cubesim::study
