#include "hdl/cache.hpp"

#include <fcntl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "hdl/build_options.hpp"
#include "hdl/builder.hpp"
#include "io/file_watch.hpp"
#include "io/input_file.hpp"

namespace cubesim::hdl {
namespace {

namespace fs = std::filesystem;

constexpr auto kKeptUnusedFor = std::chrono::days(30);
constexpr const char* kLockName = "lock";

std::chrono::duration<double> time_spent_building;

std::string variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

/// Empty if the user has no home.
fs::path cache_folder() {
  std::error_code error;
  if (!variable("CUBESIM_CACHE").empty()) return fs::absolute(variable("CUBESIM_CACHE"), error);
  if (variable("XDG_CACHE_HOME").starts_with('/')) return variable("XDG_CACHE_HOME") + "/cubesim";
  return variable("HOME").starts_with('/') ? variable("HOME") + "/.cache/cubesim" : "";
}

fs::path entry_for(const Design& design) {
  utsname computer{};
  uname(&computer);
  Digest digest;
  digest.add(design.fingerprint()).add(runtime_version()).add(computer.machine).add(kEntryPoints);
  return fs::path("modules") / (design.top() + "-" + digest.text());
}

std::string fingerprint_of(const Compiler& compiler) {
  Digest digest;
  for (const std::string& word : compiler.command) digest.add(word);
  return digest.add(compiler.version).add(runtime_version()).text();
}

/// A library ends with a checksum, since loading a damaged one would crash the program.
std::string with_checksum(const std::string& library) {
  return library + Digest().add(library).text();
}

bool is_sound(const fs::path& library) {
  try {
    const std::string bytes = io::read_start(library, std::size_t{1} << 31);
    const std::size_t end = bytes.size() - std::min(bytes.size(), with_checksum("").size());
    return Digest().add(std::string_view(bytes).substr(0, end)).text() == bytes.substr(end);
  } catch (const InputError&) {
    return false;
  }
}

/// Whichever compiler made it.
std::optional<fs::path> any_library_in(const fs::path& entry) {
  std::error_code error;
  for (const fs::path& file : fs::directory_iterator(entry, error)) {
    if (file.extension() == ".so" && is_sound(file)) return file;
  }
  return std::nullopt;
}

/// The build's are beside the program, and an installation's are with its libraries.
std::optional<fs::path> prebuilt_library(const fs::path& entry) {
  const fs::path programs = io::this_program().parent_path();
  const std::optional<fs::path> beside = any_library_in(programs / "prebuilt" / entry);
  return beside ? beside : any_library_in(programs / kInstalledModules / "prebuilt" / entry);
}

void note_use(const fs::path& entry) {
  std::error_code ignored;
  fs::last_write_time(entry, fs::file_time_type::clock::now(), ignored);
}

void remove_unused_entries(const fs::path& cache) {
  std::error_code error;
  for (const char* kind : {"modules", "headers"}) {
    for (const fs::path& entry : fs::directory_iterator(cache / kind, error)) {
      if (!fs::exists(entry / kLockName, error)) continue;  // It is not ours.
      const fs::file_time_type used = fs::last_write_time(entry, error);
      if (!error && used + kKeptUnusedFor < fs::file_time_type::clock::now()) {
        fs::remove_all(entry, error);
      }
    }
  }
}

/// Makes an entry's folder, and keeps other builders out of it. The lock goes with the process.
class EntryLock {
 public:
  /// Throws InputError if the entry cannot be written.
  EntryLock(const fs::path& entry, const std::string& message_if_busy) {
    std::error_code error;
    fs::create_directories(entry, error);
    descriptor_ = open((entry / kLockName).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
      throw InputError("{}: cannot write there: {}; set CUBESIM_CACHE to another folder",
                       entry.string(), error ? error.message() : std::strerror(errno));
    }
    note_use(entry);
    // Some network file systems have no locks. Two processes may then both build, which is safe.
    if (lockf(descriptor_, F_TLOCK, 0) == 0 || (errno != EACCES && errno != EAGAIN)) return;
    if (!message_if_busy.empty()) print_notice(message_if_busy);
    while (lockf(descriptor_, F_LOCK, 0) != 0 && errno == EINTR) {
    }
  }
  ~EntryLock() { close(descriptor_); }
  EntryLock(const EntryLock&) = delete;
  EntryLock& operator=(const EntryLock&) = delete;

 private:
  int descriptor_;
};

/// A precompiled header pays only in a cache that `lasts` beyond this run.
fs::path build_into(const fs::path& cache, const Design& design, const Compiler& compiler,
                    bool lasts) {
  const Verilator verilator = find_verilator();
  const fs::path entry = cache / entry_for(design);
  fs::path library = entry / (fingerprint_of(compiler) + ".so");
  const EntryLock lock(entry, "waiting for another run that is Verilating " + design.describe());
  if (is_sound(library)) return library;

  print_notice(fmt::format("Verilating {} into {}", design.describe(), cache.string()));
  remove_unused_entries(cache);
  Builder builder(design, verilator, compiler);
  builder.verilate();
  const fs::path header = cache / "headers" / fingerprint_of(compiler) / "runtime.h";
  if (lasts) {
    const EntryLock header_lock(header.parent_path(), "");
    builder.precompile(header);
  }
  write_whole_file(library, with_checksum(builder.compile(header)));
  return library;
}

/// Why no entry can be made there, or nothing.
std::optional<std::string> obstacle_to_writing(const fs::path& cache) {
  if (cache.empty()) return "HOME is not set";
  for (const char* kind : {"modules", "headers"}) {
    std::error_code error;
    fs::create_directories(cache / kind, error);
    if (!error && access((cache / kind).c_str(), W_OK | X_OK) == 0) continue;
    return fmt::format("{}: {}", cache.string(), error ? error.message() : std::strerror(errno));
  }
  return std::nullopt;
}

void find_or_build(const Design& design, const std::function<void(const fs::path&)>& load) {
  const fs::path entry = entry_for(design);
  if (const std::optional<fs::path> library = prebuilt_library(entry)) return load(*library);

  const fs::path cache = cache_folder();
  const std::optional<Compiler> compiler = find_compiler(build_settings().compiler_options);
  // A cluster's nodes may share the cache and have no compiler.
  const std::optional<fs::path> library = compiler
                                              ? cache / entry / (fingerprint_of(*compiler) + ".so")
                                              : any_library_in(cache / entry);
  if (!cache.empty() && library && is_sound(*library)) {
    note_use(cache / entry);
    return load(*library);
  }
  if (!compiler) refuse_without_compiler();

  const std::optional<std::string> obstacle = obstacle_to_writing(cache);
  if (!obstacle) return load(build_into(cache, design, *compiler, true));
  if (!variable("CUBESIM_CACHE").empty()) {
    throw InputError("CUBESIM_CACHE: cannot write the cache of Verilated modules: {}", *obstacle);
  }
  print_notice(
      fmt::format("warning: cannot write the cache of Verilated modules ({}), so each run builds "
                  "its own; set CUBESIM_CACHE to a folder that can be written",
                  *obstacle));
  const io::ScratchFolder for_this_run;
  load(build_into(for_this_run.path(), design, *compiler, false));
}

}  // namespace

void with_library(const Design& design, const std::function<void(const fs::path&)>& load) {
  const auto start = std::chrono::steady_clock::now();
  find_or_build(design, load);
  time_spent_building += std::chrono::steady_clock::now() - start;
}

double seconds_spent_building() {
  return time_spent_building.count();
}

}  // namespace cubesim::hdl
