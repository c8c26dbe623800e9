// Pfister, Wessels and Kaufman: frame rates, image error and gradient error.
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <map>
#include <ranges>

#include "base/error.hpp"
#include "cube3/normal_error.hpp"
#include "scene/builtin_volumes.hpp"
#include "study/job.hpp"
#include "study/reproduce/notebook.hpp"

namespace cubesim::study {
namespace {

constexpr int kAngleStep = 5;
constexpr const char* kAngle = "rotation, degrees";
using Curve = std::map<int, double>;

auto peak(const Curve& curve) {
  return *std::ranges::max_element(curve, {}, &Curve::value_type::second);
}

/// The paper's head has 225 slices, and the public one every other.
Volume with_slices_between(const Volume& head, const std::string& name) {
  if (head.size != glm::ivec3(256, 256, 113))
    throw InputError("{}: the CT head has 256 x 256 x 113 voxels, and this has not", name);
  Volume volume({256, 256, 225}, glm::dvec3(1), head.range);
  const std::size_t slice = volume.index(0, 0, 1);
  for (std::size_t at = 0; at < volume.voxels.size(); ++at) {
    const std::size_t z = at / slice;
    volume.voxels[at] =
        (head.voxels[z / 2 * slice + at % slice] + head.voxels[(z + 1) / 2 * slice + at % slice]) /
        2;
  }
  return volume;
}

/// The head is tipped by 70 degrees, and then turned about the picture's vertical.
Image draw_head(const Volume& head, int degrees, const std::string& how,
                const RunContext& context) {
  const double turn = glm::radians(double(degrees));
  const double tip = glm::radians(70.0);
  const glm::dvec3 forward(std::sin(turn), std::cos(turn) * std::sin(tip),
                           std::cos(turn) * std::cos(tip));
  // The paper's ramp from 80 to 100 is in bytes, which are a sixteenth of the file's values.
  Settings settings =
      settings_of({"engine=functional", how, "transfer.function=[[1280,1,1,1,0],[1600,1,1,1,0.75]]",
                   "raycast.step=1"});
  settings.scene.view.azimuth = glm::degrees(std::atan2(forward.x, forward.z));
  settings.scene.view.elevation = glm::degrees(std::asin(forward.y));
  return render(head, settings, {.threads = context.threads}).image;
}

double percent_apart(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t at = 0; at < a.rgb.size(); at += 3) {
    sum += glm::length(glm::dvec3(a.rgb[at] - b.rgb[at], a.rgb[at + 1] - b.rgb[at + 1],
                                  a.rgb[at + 2] - b.rgb[at + 2]));
  }
  return 100 * sum / (a.size * a.size) / (255 * std::sqrt(3));
}

cube3::NormalError error_on(const Volume& sphere, int kind, int degrees) {
  const Settings settings =
      settings_of({fmt::format("render.gradient={}", kind), fmt::format("view.azimuth={}", degrees),
                   "image.size=128", "view.zoom=2"});
  return cube3::measure_normal_error(Scene(sphere, settings.scene), settings.cube3);
}

/// The right half's share of a map's error.
double on_the_right(const Image& map) {
  std::array<double, 2> sums{};
  for (int pixel = 0; pixel < map.size * map.size; ++pixel)
    sums[2 * (pixel % map.size) / map.size] += map.rgb[3 * pixel];
  return sums[1] / (sums[0] + sums[1]);
}

}  // namespace

void reproduce_frame_rates(Notebook& notebook) {
  for (const auto& [preset, side, reported] : {std::tuple{"cube3-128", 128, 30.0},
                                               {"cube3-256", 256, 30},
                                               {"cube3-512-66", 512, 15},
                                               {"cube3-512", 512, 30},
                                               {"volumepro", 256, 30}}) {
    Job job;
    job.inputs = {fmt::format("builtin:sphere:{}", side)};
    job.settings = settings_of({"image.size=8"}, preset);
    const double rate =
        draw_apart(job, {.threads = notebook.context.threads}).stats.number("frames_per_second");
    const bool cube3 = job.settings.arch == "cube3";
    notebook.add({fmt::format("{}, frames a second", preset), fmt::format("{}", reported),
                  fmt::format("{:.1f}", rate), within(rate, reported, 0.1),
                  cube3 ? "The 16 bus clocks a beam were inferred from these rates."
                        : "Only the pipelines and their clock are set.",
                  "It is more than 10% off.", cube3});
    notebook.plot("Frame rates", "reported", "", preset, "frames a second", reported);
    notebook.plot("Frame rates", "simulated", "", preset, "frames a second", rate);
  }
}

void reproduce_image_error(Notebook& notebook) {
  const auto file =
      notebook.find({{"cthead.nhdr", "cthead.nrrd"},
                     "It is North Carolina Memorial Hospital's CT head, in the Stanford volume "
                     "data archive: 113 slices of "
                     "256 x 256 big-endian 16-bit values, which need a NRRD header."});
  if (!file) return;
  const Volume head =
      with_slices_between(io::open_source({*file}, {}, notebook.context)->load(0), *file);
  Curve from_rays;
  Curve from_exact;
  for (int degrees = 0; degrees <= 90; degrees += kAngleStep) {
    const Image sheared = draw_head(head, degrees, "arch=cube3", notebook.context);
    from_rays[degrees] =
        percent_apart(sheared, draw_head(head, degrees, "arch=raycast", notebook.context));
    from_exact[degrees] = percent_apart(
        sheared, draw_head(head, degrees, "render.interpolation=exact", notebook.context));
    notebook.plot("Image error (figure 14)", "against the ray caster", kAngle, degrees,
                  "% of the RGB range", from_rays[degrees]);
    notebook.plot("Image error (figure 14)", "against exact interpolation", kAngle, degrees,
                  "% of the RGB range", from_exact[degrees]);
    notebook.context.progress(degrees / 90.0);
  }
  const std::string measure =
      "The mean is over a whole image that spans the volume's diagonal; the paper does not say how "
      "much background it has.";
  notebook.add({"worst error against the ray caster", "under 1.3%",
                fmt::format("{:.2f}%", peak(from_rays).second), peak(from_rays).second < 1.3,
                measure, measure});
  notebook.add({"worst error against exact interpolation", "under 0.3%",
                fmt::format("{:.2f}%", peak(from_exact).second), peak(from_exact).second < 0.3,
                measure, measure});
  notebook.add({"angle of the worst error", "45°", fmt::format("{}°", peak(from_rays).first),
                std::abs(peak(from_rays).first - 45) <= kAngleStep,
                "Samples are furthest apart there.",
                "Our host corrects opacity for the longer step at 45°, and the paper names that "
                "step as its cause."});
}

void reproduce_gradient_error(Notebook& notebook) {
  const Volume sphere = make_builtin_volume("builtin:sphere:96");
  std::map<int, Curve> errors;
  Notebook::Sheet maps{"gradient-error-maps", {}, 7};
  for (const int kind : {10, 26, 12, 6}) {
    for (int degrees = 0; degrees <= 90; degrees += kAngleStep) {
      const auto [mean, map] = error_on(sphere, kind, degrees);
      notebook.plot("Gradient error (figure 15)", fmt::format("{}-neighbourhood", kind), kAngle,
                    degrees, "mean error of the normal, degrees", errors[kind][degrees] = mean);
      if (kind != 6 && degrees >= 30 && degrees <= 60) maps.pictures.push_back(map);
    }
  }
  notebook.sheets.push_back(maps);
  const std::string sphere_differs = "The paper does not give its sphere's size or edge.";
  for (const int kind : {12, 10}) {
    const auto [least, most] = std::ranges::minmax(errors[kind] | std::views::values);
    notebook.add({fmt::format("{}-neighbourhood, 0° to 90°", kind),
                  kind == 12 ? "about 3°, flat" : "flat",
                  fmt::format("{:.1f}° to {:.1f}°", least, most), most < 4 && most - least < 2,
                  "Nothing is fitted; the sphere is ours.", sphere_differs});
  }
  notebook.add({"6-neighbourhood, angle of the worst error", "45°",
                fmt::format("{}° ({:.1f}° off)", peak(errors[6]).first, peak(errors[6]).second),
                peak(errors[6]).first == 45,
                "Its three directions are furthest from perpendicular there.", sphere_differs});
  const double above = errors[26][45] - errors[6][45];
  notebook.add({"26 less 6 at 45°", "a little above 0", fmt::format("{:+.1f}°", above), above > 0,
                "The paper calls it not significant.",
                sphere_differs + " It calls the gap not significant."});
  const double before = on_the_right(error_on(sphere, 26, 44).map);
  const double after = on_the_right(error_on(sphere, 26, 46).map);
  notebook.add({"26-neighbourhood, the right half's error at 44° and 46°", "changes sides",
                fmt::format("{:.0f}% and {:.0f}%", 100 * before, 100 * after),
                (before - 0.5) * (after - 0.5) < -0.001,
                "The base plane changes at 45° (figure 16).", sphere_differs});
}

}  // namespace cubesim::study
