#include "io/volume_formats.hpp"

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/nifti_reader.hpp"
#include "io/nrrd_reader.hpp"

namespace cubesim::io {

VolumeFile open_volume(const std::filesystem::path& path, const RawSettings& raw) {
  if (readable_size(path) == 0) throw InputError("the file is empty");
  std::filesystem::path name = lower_case(path.filename().string());
  if (name.extension() == ".gz") name.replace_extension();
  const std::string extension = name.extension().string();
  if (extension == ".nrrd" || extension == ".nhdr") return open_nrrd(path);
  if (extension == ".nii" || extension == ".hdr") return open_nifti(path);
  if (extension == ".raw" || raw.given()) return open_raw(path, raw);
  if (extension == ".img") return open_nifti(path);
  throw InputError(
      "unknown format: a volume is .nrrd, .nhdr, .nii, .nii.gz, .hdr, or raw samples "
      "with --set raw.size=X,Y,Z");
}

}  // namespace cubesim::io
