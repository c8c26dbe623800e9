#include "io/volumes/dicom/gdcm_process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/child.hpp"
#include "base/error.hpp"
#include "base/memory_limit.hpp"

namespace cubesim::io::dicom {
namespace {

/// The program's run path has the module's folder.
GdcmPlugin load_gdcm() {
  void* module = dlopen("libcubesim_gdcm.so", RTLD_NOW);
  void* entry = module == nullptr ? nullptr : dlsym(module, "cubesim_gdcm_plugin");
  if (entry == nullptr) throw RunError("cannot load the reader of DICOM: {}", dlerror());
  return reinterpret_cast<decltype(&cubesim_gdcm_plugin)>(entry)();
}

void confine_gdcm(double bytes) {
  constexpr double kCodecs = 256e6;
  constexpr double kSlowestBytesASecond = 1e5;
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  // A parsed attribute takes many times its size in the file.
  limit_growth(kCodecs + 32 * bytes);
  const auto seconds = static_cast<rlim_t>(10 + bytes / kSlowestBytesASecond);
  const rlimit processor_time{seconds, seconds};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CPU, &processor_time);
  setrlimit(RLIMIT_CORE, &no_core);
}

}  // namespace

std::vector<GdcmAnswer> ask_gdcm(GdcmPlugin::Function GdcmPlugin::*function,
                                 std::span<const std::filesystem::path> paths, double bytes) {
  static const GdcmPlugin plugin = load_gdcm();
  Child child([&] {
    confine_gdcm(bytes);
    Child::Parts parts;
    for (const std::filesystem::path& path : paths) parts.push_back((plugin.*function)(path));
    return parts;
  });
  std::vector<GdcmAnswer> answers;
  std::string fault = "truncated or damaged: it cannot be read as DICOM";
  try {
    for (std::string& part : child.result()) answers.push_back({std::move(part), ""});
    return answers;
  } catch (const InputError& error) {
    fault = error.what();
  } catch (const RunError&) {  // NOLINT(bugprone-empty-catch): the fault above stands.
  }
  if (paths.size() == 1) return {{"", fault}};
  const std::size_t half = paths.size() / 2;
  answers = ask_gdcm(function, paths.first(half), bytes);
  for (GdcmAnswer& answer : ask_gdcm(function, paths.subspan(half), bytes))
    answers.push_back(std::move(answer));
  return answers;
}

}  // namespace cubesim::io::dicom
