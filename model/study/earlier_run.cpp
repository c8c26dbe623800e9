#include "study/earlier_run.hpp"

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "study/architectures.hpp"
#include "study/frame_log.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::study {
namespace {

constexpr std::size_t kLongestResult = std::size_t{1} << 28;

}  // namespace

std::optional<Statistics> stored_statistics(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::exists(path / "stats.json", error)) return std::nullopt;
  try {
    return io::statistics_from_json(io::read_start(path / "stats.json", kLongestResult));
  } catch (const InputError&) {
    return std::nullopt;  // Cut short by a loss of power, say.
  }
}

void retire_earlier_pictures(ResultFolder& folder, const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::exists(path / "stats.json", error)) return;
  folder.retire("image.png");
  const std::optional<Statistics> stats = stored_statistics(path);
  if (stats && stats->has("rtl_difference.max")) folder.retire("difference.png");
  if (stats && stats->has("views.count")) {
    folder.retire("views.csv");
    folder.retire("view-map.csv");
  }
  const std::filesystem::path log = path / "frames.csv";
  if (!std::filesystem::is_regular_file(log, error)) return;
  const std::vector<std::string> pictures = pictures_in(
      io::naming_file(log.string(), [&] { return io::read_text(log, kLongestResult); }));
  for (const std::string& name : pictures) folder.retire(name);
  if (!pictures.empty() || (stats && stats->has("frames.offered"))) folder.retire("frames.csv");
}

void retire_earlier_levels(ResultFolder& folder, const std::filesystem::path& path,
                           const std::filesystem::path& input) {
  const std::optional<Statistics> stats = stored_statistics(path);
  if (!stats || !stats->has("triangles")) return;
  Settings earlier;
  try {
    params::apply_toml(earlier.table(), io::read_text(path / "config.toml", kLongestResult), "");
  } catch (const InputError&) {
    return;
  }
  for (int level = 1; level < earlier.voxelizer.levels; ++level) {
    const std::string suffix = level_suffix(earlier.voxelizer, level);
    const std::string volume = "volume" + suffix + ".nrrd";
    if (std::error_code error; !equivalent(path / volume, input, error)) folder.retire(volume);
    folder.retire("preview" + suffix + ".png");
  }
}

void retire_earlier_comparison(ResultFolder& folder, const std::filesystem::path& path) {
  const std::optional<Statistics> stats = stored_statistics(path);
  if (!stats || !stats->has("compared")) return;
  const std::vector<std::string> compared = split(stats->text("compared"), " ");
  for (const std::string& name : architecture_names()) {
    if (std::ranges::count(compared, name) == 0) continue;
    for (const char* file : {"/image.png", "/difference.png", "/stats.json", "/config.toml"})
      folder.retire(name + file);
  }
}

}  // namespace cubesim::study
