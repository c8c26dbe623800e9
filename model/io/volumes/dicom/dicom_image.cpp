#include "io/volumes/dicom/dicom_image.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include "base/memory_limit.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/dicom/gdcm/plugin.hpp"

namespace cubesim::io {
namespace {

namespace fs = std::filesystem;

/// The program's run path has the module's folder.
GdcmPlugin load_gdcm() {
  void* module = dlopen("libcubesim_gdcm.so", RTLD_NOW);
  void* entry = module == nullptr ? nullptr : dlsym(module, "cubesim_gdcm_plugin");
  if (entry == nullptr) throw RunError("cannot load the reader of DICOM: {}", dlerror());
  return reinterpret_cast<decltype(&cubesim_gdcm_plugin)>(entry)();
}

Child::Parts with_gdcm(const fs::path& path, std::size_t pixel_bytes,
                       const std::function<Child::Parts(const GdcmPlugin&)>& work) {
  constexpr double kCodecs = 256e6;
  static const GdcmPlugin plugin = load_gdcm();
  return naming_file(path.filename().string(), [&] {
    require_memory(2 * static_cast<double>(pixel_bytes), "its pixels");
    const auto bytes = static_cast<double>(pixel_bytes + readable_size(path));
    Child child([&] {
      dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
      limit_growth(kCodecs + 8 * bytes);
      return work(plugin);
    });
    try {
      return child.result();
    } catch (const RunError&) {
      throw InputError("truncated or damaged: it cannot be read as DICOM");
    }
  });
}

}  // namespace

std::string DicomImage::samples() const {
  return with_gdcm(path, layout.bytes(),
                   [&](const GdcmPlugin& gdcm) -> Child::Parts {
                     return {gdcm.samples(path, layout.bytes())};
                   })
      .at(0);
}

bool is_dicom(const fs::path& path) {
  constexpr std::size_t kPreamble = 128;
  std::error_code error;
  if (!is_regular_file(path, error)) return false;
  const std::string start = read_start(path, kPreamble + 4);
  return lower_case(path.extension().string()) == ".dcm" ||
         (start.size() > kPreamble && start.substr(kPreamble) == "DICM");
}

std::vector<DicomImage> read_dicom_headers(const std::vector<fs::path>& paths) {
  std::vector<DicomImage> images;
  for (const fs::path& path : paths) {
    const Child::Parts parts =
        with_gdcm(path, 0, [&](const GdcmPlugin& gdcm) { return gdcm.describe(path); });
    if (parts.empty()) continue;
    images.push_back({path, parts.at(0), {}});
    std::memcpy(&images.back().layout, parts.at(1).data(), sizeof(DicomLayout));
  }
  return images;
}

}  // namespace cubesim::io
