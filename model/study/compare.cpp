#include "study/compare.hpp"

#include <fmt/format.h>

#include <set>

#include "base/error.hpp"
#include "io/csv_writer.hpp"
#include "io/png_writer.hpp"
#include "scene/image_difference.hpp"
#include "study/architectures.hpp"
#include "study/earlier_run.hpp"
#include "study/result_folder.hpp"
#include "study/unused.hpp"

namespace cubesim::study {
namespace {

constexpr const char* kReference = "raycast";
constexpr int kDifferenceGain = 4;

Job on(Job job, const std::string& architecture) {
  job.settings.table().set("arch", architecture);
  job.settings.gl.count_conflicts = true;
  job.settings.series.frames = 1;
  return job;
}

/// Why an architecture cannot draw the job's scene, if it cannot.
std::optional<std::string> why_unsupported(const Job& job, const std::string& architecture) {
  try {
    on(job, architecture).check();
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::vector<std::string> all_that_can(const Job& job, const RunContext& context) {
  std::vector<std::string> able;
  std::vector<std::string> objections;
  for (const std::string& name : architecture_names()) {
    const std::optional<std::string> why = why_unsupported(job, name);
    why ? objections.push_back(*why) : able.push_back(name);
  }
  if (able.empty()) throw InputError("{}", objections.back());
  for (const std::string& why : objections) context.warn("left out: " + why);
  return able;
}

void add_costs(Statistics& stats) {
  const auto figure = [&](const char* name) { return stats.has(name) ? stats.number(name) : 0; };
  const double voxels = stats.number("volume_voxels");
  const bool on_a_card = stats.has("gl.texel_fetches");
  if (on_a_card || stats.has("memory.reads")) {
    const double accesses =
        figure("memory.reads") + figure("memory.writes") + figure("gl.host_voxel_reads");
    stats.add("comparison.accesses_per_voxel", accesses / voxels, "", "");
    stats.add("comparison.seconds_per_frame",
              stats.number(on_a_card ? "estimate.seconds_per_frame" : "seconds"), "s", "");
    stats.add("comparison.time_is", on_a_card ? "estimate" : "simulated", "", "");
  }
  if (on_a_card) {
    stats.add("comparison.bus_bytes_per_voxel",
              (figure("gl.bus_bytes") + figure("gl.read_back_bytes")) / voxels, "B", "");
  }
}

void add_errors(const Image& picture, const Image& reference, const std::string& prefix,
                Statistics& stats) {
  const ImageDifference difference(picture, reference);
  stats.add(prefix + ".mean", difference.mean_of_lit, "levels", "");
  stats.add(prefix + ".mean_of_image", difference.mean, "levels", "");
  stats.add(prefix + ".max", difference.worst, "levels", "");
}

Unused unused_by_all(const Job& job, const std::vector<Statistics>& rows) {
  Unused unused = unused_parameters(on(job, rows.front().text("arch")), rows.front());
  for (const Statistics& row : rows) {
    const Unused own = unused_parameters(on(job, row.text("arch")), row);
    std::erase_if(unused, [&](const auto& each) { return !own.contains(each.first); });
  }
  unused.erase("gl.count_conflicts");  // on() sets these two.
  unused.erase("series.frames");
  for (auto& [key, reason] : unused) reason = "on any of these architectures";
  return unused;
}

}  // namespace

std::vector<Statistics> compare(const Job& job, const std::vector<std::string>& named,
                                const std::filesystem::path& path, const RunContext& context) {
  if (job.settings.engine == "timing")
    throw InputError("--engine timing: it draws no picture, so there is nothing to compare");
  if (job.settings.search == "worst")
    throw InputError("view.search: a comparison has one view for all; set it to none");
  std::vector<std::string> architectures = named.empty() ? all_that_can(job, context) : named;
  for (const std::string& name : architectures) {
    on(job, name).check();
    if (std::ranges::count(architectures, name) > 1)
      throw InputError("--arch: {} is named twice", name);
  }
  const std::optional<std::string> no_reference = why_unsupported(job, kReference);
  if (no_reference) context.warn("there are no errors to give: " + *no_reference);
  if (!no_reference && std::ranges::count(architectures, kReference) == 0)
    architectures.emplace_back(kReference);
  std::ranges::stable_partition(architectures,
                                [](const std::string& name) { return name == kReference; });

  std::optional<ResultFolder> folder;  // Not until the input has proved good.
  std::vector<Statistics> rows;
  std::vector<Image> pictures;
  std::vector<Image> differences;
  std::optional<Image> unlit;
  for (const std::string& name : architectures) {
    const RunContext own{
        context.threads,
        [&](double share) {
          context.progress((static_cast<double>(rows.size()) + share) /
                           static_cast<double>(architectures.size()));
        },
        [&](const std::string& text) { context.warn(fmt::format("{}: {}", name, text)); }};
    std::string config;
    auto [picture, stats] = draw_in_child(on(job, name), own, &config);
    if (!folder) retire_earlier_comparison(folder.emplace(path), path);
    pictures.push_back(picture);
    add_costs(stats);
    if (!no_reference) {
      add_errors(picture, pictures.front(), "comparison.error", stats);
      folder->write(name + "/difference.png",
                    io::encode_png(differences.emplace_back(
                        difference_picture(picture, pictures.front(), kDifferenceGain))));
    }
    if (!no_reference && !can_light(name) && job.settings.scene.light.enabled &&
        is_shaded(job.settings.scene.projection)) {
      Job dark = on(job, kReference);
      dark.settings.scene.light.enabled = false;
      if (!unlit) unlit = draw_in_child(dark, {.threads = context.threads}).image;
      add_errors(picture, *unlit, "comparison.unlit_error", stats);
    }
    folder->write(name + "/image.png", io::encode_png(picture));
    folder->write(name + "/stats.json", io::to_json(stats));
    folder->write(name + "/config.toml", config);
    rows.push_back(std::move(stats));
  }
  const auto columns = static_cast<int>(pictures.size());
  pictures.insert(pictures.end(), differences.begin(), differences.end());
  if (!folder) return rows;
  warn_of(unused_by_all(job, rows), context);
  folder->write("comparison.png", io::encode_png(pictures, columns));
  io::CsvTable table;
  for (const Statistics& row : rows) table.add(row);
  folder->write("results.csv", table.text());
  Statistics summary;
  summary.add("schema_version", 1, "", "");
  summary.add("compared", fmt::format("{}", fmt::join(architectures, " ")), "", "");
  summary.add("input", rows.front().text("input"), "", "");
  Settings settings = job.settings;
  folder->commit(settings.table(), summary);
  return rows;
}

}  // namespace cubesim::study
