#include "io/volumes/volume_reader.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/component_choice.hpp"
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

/// What the `volume.*` parameters make of the spacing of a volume that has no file.
glm::dvec3 made_spacing(glm::dvec3 own, const InputSettings& settings) {
  ComponentChoice(settings.component).among(1);
  VolumeFile shape;
  shape.spacing = own;
  settings.override_spacing(shape);
  shape.validate_spacing();
  return shape.spacing;
}

Volume builtin(const std::string& name, const InputSettings& settings, const RunContext& context) {
  return naming_file(name, [&] {
    Volume volume = make_builtin_volume(name, context.threads);
    volume.spacing = made_spacing(volume.spacing, settings);
    return volume;
  });
}

Volume with_range(Volume volume, const InputSettings& settings) {
  if (!settings.range) return volume;
  const ValueRange own = std::exchange(volume.range, settings.range_or({}));
  for (Voxel& voxel : volume.voxels.span()) {
    const double code = volume.range.voxel_of(own.value_of(voxel)) + 0.5;
    voxel = static_cast<Voxel>(std::clamp<double>(code, 0, kMaxVoxel));
  }
  return volume;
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

Volume outline_named(const std::string& name, const InputSettings& settings) {
  const auto size = bare_size(name);
  if (!size) {
    return Volume::outline(glm::ivec3(builtin_volume_side(name)),
                           made_spacing(glm::dvec3(1), settings));
  }
  check_volume_size(*size);
  return Volume::outline({(*size)[0], (*size)[1], (*size)[2]},
                         made_spacing(to_vector(settings.raw.spacing), settings));
}

std::vector<std::string> files_named(const std::vector<std::string>& names,
                                     const InputSettings& settings, const RunContext& context) {
  // One name may be a pattern for slices. Several may be slices whose numbers mean nothing.
  return names.size() == 1 ? without_further_slices(numbered_files(names, context), settings.raw)
                           : numbered_files(without_further_slices(names, settings.raw), context);
}

/// Passes on the files' warnings. `more` goes to the series' constructor.
template <class... More>
std::unique_ptr<VolumeSeries> series_named(const std::vector<std::string>& names,
                                           const InputSettings& settings, const RunContext& context,
                                           More... more) {
  auto series =
      std::make_unique<VolumeSeries>(files_named(names, settings, context), settings, more...);
  for (const std::string& warning : series->warnings()) context.warn(warning);
  return series;
}

std::unique_ptr<VolumeSeries> open_series(const std::vector<std::string>& names,
                                          const InputSettings& settings, std::size_t bytes_a_voxel,
                                          const RunContext& context) {
  auto series = series_named(names, settings, context, bytes_a_voxel);
  naming_file(names.front(), [&] { settings.check_step(series->steps()); });
  if (const std::uint64_t count = series->values().not_finite; count > 0) {
    context.warn(
        fmt::format("{}: {} voxels are not finite; NaN is taken as empty", names.front(), count));
  }
  return series;
}

}  // namespace

VolumeInfo inspect_volume(const std::vector<std::string>& names, const InputSettings& settings,
                          const RunContext& context) {
  if (names.size() == 1 && is_builtin(names.front())) {
    const Volume volume = builtin(names.front(), settings, context);
    return {{volume.size.x, volume.size.y, volume.size.z},
            volume.spacing,
            1,
            "built-in",
            summarize(volume)};
  }
  const auto series = series_named(names, settings, context, std::size_t{0});
  const VolumeFile& shape = series->shape();
  return {shape.size, shape.spacing, series->steps(), shape.type->name, series->values()};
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
  return std::make_unique<MadeVolume>(
      with_range(builtin(names.front(), settings, context), settings));
}

std::unique_ptr<VolumeSource> open_outline(const std::vector<std::string>& names,
                                           const InputSettings& settings,
                                           const RunContext& context) {
  const std::string& first = names.front();
  std::unique_ptr<VolumeSource> source;
  if (names.size() == 1 && (is_builtin(first) || bare_size(first))) {
    source = std::make_unique<MadeVolume>(
        naming_file(first, [&] { return outline_named(first, settings); }));
  } else {
    source = series_named(names, settings, context);
  }
  naming_file(first, [&] { settings.check_step(source->steps()); });
  return source;
}

bool is_bare_size(const std::string& name) {
  return bare_size(name).has_value();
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
