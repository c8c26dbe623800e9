// The three OpenGL papers: MC slicing, sweep-planes, and marching cubes on the vertex shader.
#include "base/error.hpp"
#include "gl/marching_cubes.hpp"
#include "gl/proxy_timing.hpp"
#include "scene/builtin_volumes.hpp"
#include "study/job.hpp"
#include "study/reproduce/experiment_log.hpp"

namespace cubesim::study {
namespace {

/// Of each of several, run in turn, so that a slow spell of the computer hits all alike.
std::vector<double> best_times(const std::vector<std::function<double()>>& contenders) {
  constexpr int kRounds = 3;
  std::vector<double> best(contenders.size(), std::numeric_limits<double>::infinity());
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t each = 0; each < best.size(); ++each)
      best[each] = std::min(best[each], contenders[each]());
  }
  return best;
}

/// For the MC slicing paper's 512 x 512 x 106 scan, whose voxels do not change the work.
double estimated_slicing_seconds(const char* method, int image_size, const RunContext& context) {
  Settings settings =
      settings_of({"arch=slices-3d", fmt::format("gl.proxy={}", method), "gl.sampling_rate=4",
                   "transfer.function=grey", "view.azimuth=30", "view.elevation=20",
                   fmt::format("image.size={}", image_size)});
  return render(Volume({512, 512, 106}), settings, {.threads = context.threads})
      .stats.number("estimate.seconds_per_frame");
}

/// A row of the marching-cubes paper's table 1.
struct TimedSurface {
  std::string name;
  glm::ivec3 size;
  std::uint64_t triangles;
  std::array<double, 2> frames_a_second;
};

/// The table gives all the work but the fragments, which take under a hundredth of the time.
Statistics estimate_surface(const TimedSurface& surface, const std::string& preset) {
  gl::Counts card;
  card.vertices = 3 * surface.triangles;
  card.vertex_instructions =
      card.vertices * (gl::kPlainVertexInstructions + gl::kCellProgramInstructions);
  card.texel_fetches = card.vertices * gl::kCellProgramFetches;
  card.bus_bytes = card.vertices * sizeof(gl::Vertex);
  const glm::ivec3 cells = surface.size - 1;
  Statistics stats;
  settings_of({}, preset)
      .gl.device.estimate(card, {.cells = static_cast<std::uint64_t>(cells.x) * cells.y * cells.z},
                          1, stats);
  return stats;
}

}  // namespace

void reproduce_slicing(ExperimentLog& results) {
  constexpr std::array kMethods = {"mc-slicing", "convex-hull", "tetrahedra"};
  constexpr std::array kNames = {"MC slicing", "convex hull", "marching tetrahedra"};
  constexpr int kPapersImage = 637;  // As many pixels as its 704 x 576.
  const auto timer = [](gl::ProxyMethod method) {
    return [method] { return gl::time_proxy_method(method).seconds_a_slice; };
  };
  const std::vector<double> times =
      best_times({timer(gl::ProxyMethod::kMcSlicing), timer(gl::ProxyMethod::kConvexHull),
                  timer(gl::ProxyMethod::kTetrahedra)});
  std::array<double, 3> bare{};
  std::array<double, 3> textured{};
  for (std::size_t method = 0; method < kNames.size(); ++method) {
    bare[method] = estimated_slicing_seconds(kMethods[method], 1, results.context);
    textured[method] = estimated_slicing_seconds(kMethods[method], kPapersImage, results.context);
    const double ratio = bare[method] / bare[0];
    const double textured_ratio = textured[method] / textured[0];
    const double timed_ratio = times[method] / times[0];
    for (const auto& [curve, value] : {std::pair{"estimated frame, no texturing", ratio},
                                       {"estimated frame, textured", textured_ratio},
                                       {"geometry alone, timed here", timed_ratio}}) {
      results.plot("Proxy geometry", curve, "", kNames[method], "time over MC slicing's", value);
    }
    if (method == 0) continue;
    const std::string quantity = fmt::format("{} over MC slicing", kNames[method]);
    results.add({quantity + ", estimated", "4 to 5",
                 fmt::format("{:.1f} ({:.2f} textured)", ratio, textured_ratio),
                 ratio >= 4 && ratio <= 5,
                 "Nothing is fitted, but this holds only without texturing, and rests on our "
                 "round rates for the host, the bus and the card.",
                 "The first figure is for a frame without texturing. We count the operations of "
                 "our own code, and the paper does not list its code for this method.",
                 Evidence::kWeak});
    results.add_incomparable(quantity + ", in time", "4 to 5", fmt::format("{:.1f}", timed_ratio),
                             "The paper timed whole frames on a card. This is our geometry alone, "
                             "timed on this computer.");
  }
}

void reproduce_resampling(ExperimentLog& results) {
  // A maximum takes the same samples and does next to nothing with them. No ray ends early.
  const Volume volume = make_builtin_volume("builtin:phantom:128");
  const auto timer = [&](const char* how) {
    return [&volume, how] {
      Settings settings = settings_of(
          {"arch=raycast", "raycast.step=1", "image.size=256", "view.azimuth=30",
           "light.enabled=false", "transfer.function=[[20,1,0.5,0.5,0],[255,1,1,1,0.02]]", how});
      return render(volume, settings, {}).stats.number("host.seconds");
    };
  };
  const std::vector<double> times =
      best_times({timer("render.projection=max"), timer("render.projection=composite")});
  const double share = 100 * times[0] / times[1];
  results.plot("Resampling's share of a ray caster's time", "share", "", "the paper's table", "%",
               100 * 42.4 / 75.8);
  results.plot("Resampling's share of a ray caster's time", "share", "", "our ray caster", "%",
               share);
  results.add_incomparable("resampling's share of unlit ray casting", "60 to 70% (its table: 56%)",
                           fmt::format("{:.0f}%", share),
                           "These are two programs on two computers. Ours is timed here, takes no "
                           "gradient, and corrects each sample's opacity with a power.");
}

void reproduce_triangle_counts(ExperimentLog& results) {
  for (const auto& [name, published] :
       {std::pair<std::string, int>{"neghip", 31456}, {"engine", 584420}}) {
    const auto file =
        results.find({{name + ".nhdr", name + ".nrrd"},
                      "It is from volvis.org, and in the GitHub repository isojenkode/volvis."});
    if (!file) continue;
    Job job;
    job.inputs = {*file};
    job.settings = settings_of({"arch=marching-cubes", "iso.value=48", "image.size=8"});
    const double triangles = draw(job, results.context).stats.number("triangles");
    // One count fixes the threshold and the rule for ambiguous faces, and the other then tests
    // them.
    const bool fitted = name == "neghip";
    results.add({name + ", triangles", std::to_string(published), fmt::format("{}", triangles),
                 triangles == published,
                 fitted ? "The paper gives no threshold; 48 is the one that matches."
                        : "At the same threshold, with nothing more to fit.",
                 "This may be another volume of that name.",
                 fitted ? Evidence::kFitted : Evidence::kIndependent});
    results.plot("Triangle counts", "published", "", name, "triangles", published);
    results.plot("Triangle counts", "ours", "", name, "triangles", triangles);
  }
}

void reproduce_card_rates(ExperimentLog& results) {
  const std::array<std::string, 2> presets = {"6600gt", "6800gt"};
  for (const TimedSurface& surface : {TimedSurface{"engine", {256, 256, 110}, 584420, {1.9, 3.6}},
                                      {"skull", {256, 256, 225}, 829978, {1.4, 2.4}},
                                      {"neghip", {64, 64, 64}, 31456, {28.0, 61.6}},
                                      {"phantom", {128, 128, 63}, 94978, {10.0, 18.6}},
                                      {"heart", {128, 128, 63}, 3982, {49.2, 50.0}}}) {
    for (std::size_t card = 0; card < presets.size(); ++card) {
      const Statistics stats = estimate_surface(surface, presets[card]);
      const double rate = stats.number("estimate.frames_per_second");
      const double published = surface.frames_a_second[card];
      Claim claim{fmt::format("{} on {}, frames a second", surface.name, presets[card]),
                  fmt::format("{:.1f}", published),
                  fmt::format("{:.2f}", rate),
                  within(rate, published, 0.1),
                  "It is within 10%, with nothing more fitted.",
                  fmt::format("It is {:+.0f}% off. The estimate gives every vertex the same time, "
                              "and the paper's smaller surfaces take longer for each.",
                              100 * (rate / published - 1))};
      if (stats.text("estimate.bottleneck") == "host") {
        claim.evidence = Evidence::kWeak;
        claim.if_so =
            "The host sets this rate. Its rate over cells is our round default, and we took from "
            "this row that it overlaps with the card.";
      } else if (surface.name == "engine") {
        claim.evidence = card == 0 ? Evidence::kFitted : Evidence::kWeak;
        claim.if_so = card == 0 ? "A vertex unit's rate is fitted to this figure."
                                : "It follows from the fitted figure and twice the vertex units, "
                                  "at a clock that we take to be the same.";
      }
      results.add(claim);
      results.plot("Marching cubes on two cards (table 1)", presets[card], "", surface.name,
                   "estimated over published frame rate", rate / published);
    }
  }
}

}  // namespace cubesim::study
