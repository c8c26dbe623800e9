// Pfister, Wessels and Kaufman: frame rates, image error and gradient error.
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <map>
#include <numeric>
#include <ranges>

#include "base/error.hpp"
#include "cube3/normal_error.hpp"
#include "scene/builtin_volumes.hpp"
#include "study/job.hpp"
#include "study/reproduce/experiment_log.hpp"

namespace cubesim::study {
namespace {

constexpr int kAngleStep = 5;
constexpr const char* kAngle = "rotation, degrees";
constexpr double kTip = glm::radians(70.0);
using Curve = std::map<int, double>;

auto peak(const Curve& curve) {
  return *std::ranges::max_element(curve, {}, &Curve::value_type::second);
}

double average(const Curve& curve) {
  const auto values = curve | std::views::values;
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(curve.size());
}

std::string range_of_angles(const Curve& curve) {
  const auto [least, most] = std::ranges::minmax(curve | std::views::values);
  return fmt::format("{:.1f}° to {:.1f}°", least, most);
}

bool is_flat(const Curve& curve) {
  const auto [least, most] = std::ranges::minmax(curve | std::views::values);
  return most - least < 2;
}

/// The paper tips its head by 70 degrees and turns it about "a vertical axis", which we take for
/// the picture's.
glm::dvec3 about_pictures_vertical(int degrees) {
  const double turn = glm::radians(double(degrees));
  return {std::sin(turn), std::cos(turn) * std::sin(kTip), std::cos(turn) * std::cos(kTip)};
}

/// The other way to read that.
glm::dvec3 about_own_axis(int degrees) {
  const double turn = glm::radians(double(degrees));
  return {std::sin(turn) * std::sin(kTip), std::cos(turn) * std::sin(kTip), std::cos(kTip)};
}

Settings looking_along(glm::dvec3 forward, const std::vector<std::string>& assignments) {
  Settings settings = settings_of(assignments);
  settings.scene.view.azimuth = glm::degrees(std::atan2(forward.x, forward.z));
  settings.scene.view.elevation = glm::degrees(std::asin(forward.y));
  return settings;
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

/// The paper's ramp from 80 to 100 is in bytes, which are a sixteenth of the file's values. Its
/// opacities are for a step of this length.
std::string bone_ramp(double step) {
  constexpr int kPieces = 8;
  std::vector<std::string> points;
  for (int point = 0; point <= kPieces; ++point) {
    const double along = double(point) / kPieces;
    points.push_back(
        fmt::format("[{},1,1,1,{}]", 1280 + 320 * along, 1 - std::pow(1 - 0.75 * along, 1 / step)));
  }
  return fmt::format("transfer.function=[{}]", fmt::join(points, ","));
}

Image draw_head(const Volume& head, glm::dvec3 forward, const std::string& how,
                const RunContext& context, double step = 1) {
  Settings settings =
      looking_along(forward, {"engine=functional", how, bone_ramp(step), "raycast.step=1"});
  return render(head, settings, {.threads = context.threads}).image;
}

/// The paper's measure: the mean distance in RGB, in percent of that from black to white.
struct PercentApart {
  PercentApart(const Image& a, const Image& b) {
    double sum = 0;
    double lit = 0;
    for (std::size_t at = 0; at < a.rgb.size(); at += 3) {
      const glm::dvec3 one(a.rgb[at], a.rgb[at + 1], a.rgb[at + 2]);
      const glm::dvec3 other(b.rgb[at], b.rgb[at + 1], b.rgb[at + 2]);
      sum += 100 * glm::distance(one, other) / (255 * std::sqrt(3));
      lit += one + other != glm::dvec3(0) ? 1 : 0;
    }
    of_image = sum / (a.size * a.size);
    of_lit = sum / std::max(lit, 1.0);
  }

  double of_image;
  double of_lit;  ///< Without what is black in both.
};

/// Sheared interpolation's error against one yardstick, at each angle.
struct ImageErrors {
  void record(ExperimentLog& results, int degrees, const PercentApart& apart) {
    of_image[degrees] = apart.of_image;
    of_lit[degrees] = apart.of_lit;
    results.plot("Image error (figure 14)", name, kAngle, degrees, "% of the RGB range",
                 apart.of_image);
    results.plot("Image error over lit pixels", name, kAngle, degrees, "% of the RGB range",
                 apart.of_lit);
  }

  void judge_worst(ExperimentLog& results, double published) const {
    const auto [angle, worst] = peak(of_image);
    const std::string bound = fmt::format("under {}%", published);
    const std::string framing = fmt::format(
        "The mean is over our whole picture, which is {:.0f}% black. The paper does not say how "
        "much of its own is.",
        100 * (1 - worst / std::max(of_lit.at(angle), 1e-9)));
    results.add({"worst error " + name, bound, fmt::format("{:.2f}%", worst), worst < published,
                 framing, framing, Evidence::kWeak});
    results.add_incomparable("worst error " + name + ", lit pixels", bound,
                             fmt::format("{:.2f}%", peak(of_lit).second),
                             "This leaves out the background, so it does not depend on the "
                             "framing. The paper gives no such figure.");
  }

  std::string name;
  Curve of_image{};
  Curve of_lit{};
};

cube3::NormalError error_on(const Volume& sphere, int kind, glm::dvec3 forward) {
  const Settings settings = looking_along(
      forward, {fmt::format("render.gradient={}", kind), "image.size=128", "view.zoom=2"});
  return cube3::measure_normal_error(Scene(sphere, settings.scene), settings.cube3);
}

glm::dvec3 level_view(int degrees) {
  const double turn = glm::radians(double(degrees));
  return {std::sin(turn), 0, std::cos(turn)};
}

/// Like the built-in sphere, whose edge is two voxels wide.
Volume sphere_with_edge(int side, double width) {
  Volume sphere{glm::ivec3(side)};
  for (int at = 0; at < side * side * side; ++at) {
    const glm::ivec3 voxel(at % side, at / side % side, at / side / side);
    const double inside = kSphereRadius * side - glm::length(glm::dvec3(voxel) - (side - 1) / 2.0);
    sphere.voxels[at] =
        static_cast<Voxel>(std::lround(kMaxVoxel * std::clamp(0.5 + inside / width, 0.0, 1.0)));
  }
  return sphere;
}

/// The right half's share of a map's error.
double on_the_right(const Image& map) {
  std::array<double, 2> sums{};
  for (int pixel = 0; pixel < map.size * map.size; ++pixel)
    sums[2 * (pixel % map.size) / map.size] += map.rgb[3 * pixel];
  return sums[1] / (sums[0] + sums[1]);
}

}  // namespace

void reproduce_frame_rates(ExperimentLog& results) {
  for (const auto& [preset, side, reported] : {std::tuple{"cube3-128", 128, 30.0},
                                               {"cube3-256", 256, 30},
                                               {"cube3-512-66", 512, 15},
                                               {"cube3-512", 512, 30},
                                               {"volumepro", 256, 30}}) {
    Job job;
    job.inputs = {fmt::format("builtin:sphere:{}", side)};
    job.settings = settings_of({"image.size=8"}, preset);
    const double rate =
        draw_in_child(job, {.threads = results.context.threads}).stats.number("frames_per_second");
    const bool cube3 = job.settings.arch == "cube3";
    results.add({fmt::format("{}, frames a second", preset), fmt::format("{}", reported),
                 fmt::format("{:.1f}", rate), within(rate, reported, 0.1),
                 cube3 ? "The 16 bus clocks a beam were inferred from these rates."
                       : "It follows from the inputs: four pipelines at 125 MHz over 256³ voxels.",
                 "It is more than 10% off.", cube3 ? Evidence::kFitted : Evidence::kWeak});
    results.plot("Frame rates", "reported", "", preset, "frames a second", reported);
    results.plot("Frame rates", "simulated", "", preset, "frames a second", rate);
  }
}

void reproduce_image_error(ExperimentLog& results) {
  const auto file =
      results.find({{"cthead.nhdr", "cthead.nrrd"},
                    "It is North Carolina Memorial Hospital's CT head, in the Stanford volume "
                    "data archive: 113 slices of "
                    "256 x 256 big-endian 16-bit values, which need a NRRD header."});
  if (!file) return;
  const Volume head =
      with_slices_between(io::open_source({*file}, {}, results.context)->load(0), *file);
  const auto draw = [&](glm::dvec3 forward, const char* how, double step = 1) {
    return draw_head(head, forward, how, results.context, step);
  };
  ImageErrors rays{"against the ray caster"};
  ImageErrors exact{"against exact interpolation"};
  // The other reading of the paper, with which we look for the cause of two disagreements.
  ImageErrors own_rays{"ray caster; own axis, no opacity correction"};
  for (int degrees = 0; degrees <= 90; degrees += kAngleStep) {
    const glm::dvec3 forward = about_pictures_vertical(degrees);
    const Image sheared = draw(forward, "arch=cube3");
    rays.record(results, degrees, {sheared, draw(forward, "arch=raycast")});
    exact.record(results, degrees, {sheared, draw(forward, "render.interpolation=exact")});
    results.context.progress(degrees / 90.0);
    const glm::dvec3 own = about_own_axis(degrees);
    // A ramp that is meant for Cube-3's own step undoes the host's correction for that step.
    const double step = 1 / std::max({own.x, own.y, own.z});
    own_rays.record(results, degrees, {draw(own, "arch=cube3", step), draw(own, "arch=raycast")});
  }
  rays.judge_worst(results, 1.3);
  exact.judge_worst(results, 0.3);
  const int worst = peak(rays.of_image).first;
  results.add(
      {"angle of the worst error", "45°", fmt::format("{}°", worst),
       std::abs(worst - 45) <= kAngleStep, "Samples are furthest apart there.",
       fmt::format("Our host corrects opacity for the longer step at 45°, which the paper names as "
                   "its cause. Without that correction, and with the head "
                   "turned about its own axis, 45° has {:.2f}% and the worst is {:.2f}% at {}°.",
                   own_rays.of_image[45], peak(own_rays.of_image).second,
                   peak(own_rays.of_image).first)});
  const PercentApart own_exact(draw(about_own_axis(45), "arch=cube3"),
                               draw(about_own_axis(45), "render.interpolation=exact"));
  const glm::dvec3 diagonal = about_pictures_vertical(45);
  results.add(
      {"error against exact interpolation at 45°", "0",
       fmt::format("{:.2f}% ({:.2f}% of lit pixels)", exact.of_image[45], exact.of_lit[45]),
       exact.of_image[45] == 0, "The offset is 0 there, and both interpolations are then the same.",
       fmt::format("The offset rule forces bilinear interpolation only at a slope of 1, and the "
                   "tipped head's rays have {:.2f}. "
                   "With the head turned about its own axis they have 1, and the error is {:.2f}%.",
                   diagonal.y / diagonal.x, own_exact.of_image),
       Evidence::kWeak});
}

void reproduce_gradient_error(ExperimentLog& results) {
  constexpr int kSide = 96;
  constexpr const char* kError = "mean error of the normal, degrees";
  const Volume sphere = make_builtin_volume(fmt::format("builtin:sphere:{}", kSide));
  std::map<int, Curve> errors;
  std::map<int, Curve> tipped;
  ExperimentLog::Sheet maps{"gradient-error-maps", {}, 7};
  for (const int kind : {10, 26, 12, 6}) {
    const std::string name = fmt::format("{}-neighbourhood", kind);
    for (int degrees = 0; degrees <= 90; degrees += kAngleStep) {
      const auto [mean, map] = error_on(sphere, kind, level_view(degrees));
      results.plot("Gradient error (figure 15)", name, kAngle, degrees, kError,
                   errors[kind][degrees] = mean);
      if (kind != 6 && degrees >= 30 && degrees <= 60) maps.pictures.push_back(map);
      if (kind != 10 && kind != 12) continue;
      tipped[kind][degrees] = error_on(sphere, kind, about_own_axis(degrees)).mean_degrees;
      results.plot("Gradient error, tipped by 70° like the head", name, kAngle, degrees, kError,
                   tipped[kind][degrees]);
    }
  }
  results.sheets.push_back(maps);
  const std::string sphere_differs = "The paper does not give its sphere's size or edge.";
  const auto with_edge = [](double width) {
    return error_on(sphere_with_edge(kSide, width), 12, level_view(45)).mean_degrees;
  };
  results.add({"12-neighbourhood, 0° to 90°", "about 3°, flat", range_of_angles(errors[12]),
               is_flat(errors[12]) && std::abs(average(errors[12]) - 3) < 1,
               fmt::format("The level comes from our sphere's edge of 2 voxels. At 45°, an edge "
                           "of 1.5 gives {:.1f}° and one of 3.5 gives {:.1f}°. {}",
                           with_edge(1.5), with_edge(3.5), sphere_differs),
               sphere_differs, Evidence::kWeak});
  results.add({"10-neighbourhood, 0° to 90°", "flat", range_of_angles(errors[10]),
               is_flat(errors[10]),
               "We divide each difference by its length so that this curve is flat. The paper has "
               "no such step.",
               sphere_differs, Evidence::kFitted});
  const double ratio = average(errors[10]) / average(errors[12]);
  results.add(
      {"10 over 12, in mean error", "clearly above 1", fmt::format("{:.2f}", ratio), ratio > 1.25,
       "It is more than a quarter above.",
       fmt::format("At 0° both take the same samples, so no sphere gives two flat curves that lie "
                   "apart. Tipped like the head, the 10 has {} and the 12 has {}: "
                   "the 12 is then better, but the 10 is not flat.",
                   range_of_angles(tipped[10]), range_of_angles(tipped[12]))});
  results.add({"6-neighbourhood, angle of the worst error", "45°",
               fmt::format("{}° ({:.1f}° off)", peak(errors[6]).first, peak(errors[6]).second),
               peak(errors[6]).first == 45,
               "Its three directions are furthest from perpendicular there, which follows from "
               "their definition.",
               sphere_differs, Evidence::kWeak});
  const double above = errors[26][45] - errors[6][45];
  results.add({"26 less 6 at 45°", "a little above 0", fmt::format("{:+.1f}°", above), above > 0,
               "The paper calls it not significant.",
               sphere_differs + " It calls the gap not significant."});
  const double before = on_the_right(error_on(sphere, 26, level_view(44)).map);
  const double after = on_the_right(error_on(sphere, 26, level_view(46)).map);
  results.add({"26-neighbourhood, the right half's error at 44° and 46°", "changes sides",
               fmt::format("{:.0f}% and {:.0f}%", 100 * before, 100 * after),
               (before - 0.5) * (after - 0.5) < -0.001,
               "The base plane changes at 45° (figure 16). The two views are mirror images, so "
               "any lopsided error changes sides.",
               sphere_differs, Evidence::kWeak});
}

}  // namespace cubesim::study
