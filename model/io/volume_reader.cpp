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

void check_step(const InputSettings& settings, std::int64_t frames) {
  if (const int step = settings.time_step.value_or(0); step >= frames) {
    throw InputError("time.step is {}, and its last step is {}", step, frames - 1);
  }
}

/// Finds the range of the values, and warns of what the user may not expect.
ValueRange survey(const std::string& name, const VolumeFile& file, const InputSettings& settings,
                  const RunContext& context) {
  check_step(settings, file.frames);
  const ValueSummary values = summarize(file);
  if (values.not_finite > 0) {
    context.warn(fmt::format("{}: {} voxels are not finite; NaN is taken as empty", name,
                             values.not_finite));
  }
  if (file.frames > 1 && !settings.time_step) {
    context.warn(fmt::format("{}: taking the first of {} time steps; time.step picks another", name,
                             file.frames));
  }
  return ValueRange::covering(values.min, values.max);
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
    if (is_builtin(name)) {
      check_step(settings, 1);
      return make_builtin_volume(name, context.threads);
    }
    const VolumeFile file = open_volume(name, settings.raw);
    return load_frame(file, settings.time_step.value_or(0), survey(name, file, settings, context));
  });
}

DensityVolume read_densities(const std::string& name, const InputSettings& settings,
                             const RunContext& context) {
  if (is_builtin(name)) return DensityVolume(read_volume(name, settings, context));
  return naming_file(name, [&] {
    const VolumeFile file = open_volume(name, settings.raw);
    const ValueRange range = survey(name, file, settings, context);
    const bool bytes = file.type->name == "uint8" && file.slope == 1 && file.intercept == 0;
    return load_densities(file, settings.time_step.value_or(0),
                          bytes ? ValueRange{0, kMaxDensity} : range);
  });
}

}  // namespace cubesim::io
