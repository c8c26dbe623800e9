#include "io/volume_reader.hpp"

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/nifti_reader.hpp"
#include "io/nrrd_reader.hpp"
#include "scene/builtin_volumes.hpp"

namespace cubesim::io {
namespace {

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

}  // namespace

void InputSettings::bind(params::Table& table) {
  table.add("time.step", time_step, {0, 999999}, "",
            "The step of a time series to render, from 0. Auto: the first.");
  raw.bind(table);
}

VolumeInfo inspect_volume(const std::string& name, const InputSettings& settings,
                          const RunContext& context) {
  return naming_file(name, [&]() -> VolumeInfo {
    if (is_builtin(name)) {
      const Volume volume = make_builtin_volume(name, context.threads);
      return {{volume.size.x, volume.size.y, volume.size.z},
              volume.spacing,
              1,
              "built-in",
              summarize(volume)};
    }
    const VolumeFile file = open_volume(name, settings.raw);
    return {file.size, file.spacing, file.frames, file.type->name, summarize(file)};
  });
}

Volume read_volume(const std::string& name, const InputSettings& settings,
                   const RunContext& context) {
  return naming_file(name, [&] {
    const int step = settings.time_step.value_or(0);
    const auto check_step = [step](std::int64_t frames) {
      if (step >= frames)
        throw InputError("time.step is {}, and its last step is {}", step, frames - 1);
    };
    if (is_builtin(name)) {
      check_step(1);
      return make_builtin_volume(name, context.threads);
    }
    const VolumeFile file = open_volume(name, settings.raw);
    check_step(file.frames);
    const ValueSummary values = summarize(file);
    if (values.not_finite > 0) {
      context.warn(fmt::format("{}: {} voxels are not finite; NaN is taken as empty", name,
                               values.not_finite));
    }
    if (file.frames > 1 && !settings.time_step) {
      context.warn(fmt::format("{}: rendering the first of {} time steps; time.step picks another",
                               name, file.frames));
    }
    return load_frame(file, step, ValueRange::covering(values.min, values.max));
  });
}

}  // namespace cubesim::io
