#include "io/volumes/volume_reader.hpp"

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/numbered_files.hpp"
#include "io/volumes/volume_formats.hpp"
#include "io/volumes/volume_series.hpp"
#include "scene/builtin_volumes.hpp"

namespace cubesim::io {
namespace {

/// One that needs no file.
class MadeVolume final : public VolumeSource {
 public:
  explicit MadeVolume(Volume volume) : volume_(std::move(volume)) {}

  [[nodiscard]] int steps() const override { return 1; }
  const Volume& load(int /*step*/) override { return volume_; }
  [[nodiscard]] Placement placement() const override { return StillVolume(volume_).placement(); }

 private:
  Volume volume_;
};

Volume builtin(const std::string& name, const RunContext& context) {
  return naming_file(name, [&] { return make_builtin_volume(name, context.threads); });
}

/// N or XxYxZ, unless a file has that name.
std::optional<std::array<std::int64_t, 3>> bare_size(const std::string& name) {
  const std::vector<std::string> sides = split(name, "x");
  if (std::error_code error; std::filesystem::exists(name, error)) return std::nullopt;
  if (sides.size() != 1 && sides.size() != 3) return std::nullopt;
  std::array<std::int64_t, 3> size{};
  for (std::size_t axis = 0; axis < size.size(); ++axis) {
    const auto side = parse_number<std::int64_t>(sides[axis % sides.size()]);
    if (!side) return std::nullopt;
    size[axis] = *side;
  }
  return size;
}

Volume outline_named(const std::string& name, const RawSettings& raw) {
  const auto size = bare_size(name);
  if (!size) return Volume::outline(glm::ivec3(builtin_volume_side(name)));
  VolumeFile shape;
  shape.size = *size;
  shape.spacing = to_vector(raw.spacing);
  shape.validate();
  return Volume::outline({shape.size[0], shape.size[1], shape.size[2]}, shape.spacing);
}

std::vector<std::string> files_named(const std::vector<std::string>& names,
                                     const InputSettings& settings, const RunContext& context) {
  // One name may be a pattern for slices. Several may be slices whose numbers mean nothing.
  return names.size() == 1 ? without_further_slices(numbered_files(names, context), settings.raw)
                           : numbered_files(without_further_slices(names, settings.raw), context);
}

std::unique_ptr<VolumeSeries> open_series(const std::vector<std::string>& names,
                                          const InputSettings& settings, std::size_t bytes_a_voxel,
                                          const RunContext& context) {
  auto series = std::make_unique<VolumeSeries>(files_named(names, settings, context), settings.raw,
                                               bytes_a_voxel);
  naming_file(names.front(), [&] { settings.check_step(series->steps()); });
  if (const std::uint64_t count = series->values().not_finite; count > 0) {
    context.warn(
        fmt::format("{}: {} voxels are not finite; NaN is taken as empty", names.front(), count));
  }
  return series;
}

}  // namespace

void InputSettings::bind(params::Table& table) {
  table.add(
      "time.step", time_step, {0, 999999}, "",
      "One step of a time series, from 0. Auto: render draws all, and --into takes the first.");
  raw.bind(table);
}

void InputSettings::check_step(int steps) const {
  if (const int step = time_step.value_or(0); step >= steps) {
    throw InputError("time.step is {}, and the last step is {}", step, steps - 1);
  }
}

VolumeInfo inspect_volume(const std::vector<std::string>& names, const InputSettings& settings,
                          const RunContext& context) {
  if (names.size() == 1 && is_builtin(names.front())) {
    const Volume volume = builtin(names.front(), context);
    return {{volume.size.x, volume.size.y, volume.size.z},
            volume.spacing,
            1,
            "built-in",
            summarize(volume)};
  }
  const VolumeSeries series(files_named(names, settings, context), settings.raw, 0);
  const VolumeFile& shape = series.shape();
  return {shape.size, shape.spacing, series.steps(), shape.type->name, series.values()};
}

std::unique_ptr<VolumeSource> open_source(const std::vector<std::string>& names,
                                          const InputSettings& settings,
                                          const RunContext& context) {
  if (names.size() == 1 && bare_size(names.front())) {
    throw InputError("{}: there is no such file; as a bare size, it needs --engine timing",
                     names.front());
  }
  if (names.size() > 1 || !is_builtin(names.front()))
    return open_series(names, settings, sizeof(Voxel), context);
  naming_file(names.front(), [&] { settings.check_step(1); });
  return std::make_unique<MadeVolume>(builtin(names.front(), context));
}

std::unique_ptr<VolumeSource> open_outline(const std::vector<std::string>& names,
                                           const InputSettings& settings,
                                           const RunContext& context) {
  const std::string& first = names.front();
  std::unique_ptr<VolumeSource> source;
  if (names.size() == 1 && (is_builtin(first) || bare_size(first))) {
    source = std::make_unique<MadeVolume>(
        naming_file(first, [&] { return outline_named(first, settings.raw); }));
  } else {
    source = std::make_unique<VolumeSeries>(files_named(names, settings, context), settings.raw);
  }
  naming_file(first, [&] { settings.check_step(source->steps()); });
  return source;
}

bool takes_raw_settings(const std::string& name, const RawSettings& raw) {
  return !is_builtin(name) && (bare_size(name) || is_raw(name, raw));
}

DensityVolume read_densities(const std::string& name, const InputSettings& settings,
                             const RunContext& context) {
  if (is_builtin(name)) return DensityVolume(open_source({name}, settings, context)->load(0));
  const std::unique_ptr<VolumeSeries> series = open_series({name}, settings, 1, context);
  if (series->steps() > 1 && !settings.time_step) {
    context.warn(fmt::format("{}: taking the first of {} time steps; time.step picks another", name,
                             series->steps()));
  }
  return series->load_densities(settings.time_step.value_or(0));
}

}  // namespace cubesim::io
