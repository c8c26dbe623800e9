#include "support/series.hpp"

#include <fmt/format.h>

#include <cmath>

#include "study/render_run.hpp"

namespace cubesim::tb {
namespace {

class Steps final : public VolumeSource {
 public:
  explicit Steps(const std::vector<Volume>& volumes) : volumes_(volumes) {}
  [[nodiscard]] int steps() const override { return static_cast<int>(volumes_.size()); }
  const Volume& load(int step) override { return volumes_.at(step); }
  [[nodiscard]] Placement placement() const override {
    return StillVolume(volumes_[0]).placement();
  }

 private:
  const std::vector<Volume>& volumes_;
};

}  // namespace

std::vector<Volume> noise_steps(glm::ivec3 size, int steps) {
  std::vector<Volume> volumes;
  volumes.reserve(steps);
  for (int step = 0; step < steps; ++step) volumes.push_back(noise(size, step));
  return volumes;
}

std::vector<Volume> one_step(Volume volume) {
  std::vector<Volume> volumes;
  volumes.push_back(std::move(volume));
  return volumes;
}

Record render_series(const std::vector<Volume>& steps, const std::string& assignments,
                     const std::optional<Mesh>& mesh, const std::string& rtl) {
  return isolated([&](Record& record) {
    study::Settings settings = settings_with(assignments, rtl);
    Steps source(steps);
    const study::RenderedSeries rendered =
        study::render(source, {mesh, {}}, settings, {}, [&](const study::RenderedFrame& drawn) {
          record.numbers["image" + drawn.suffix + ".png"].assign(drawn.image.rgb.begin(),
                                                                 drawn.image.rgb.end());
        });
    record.add(rendered.stats);
    for (const study::FrameRecord& frame : rendered.log) {
      if (!frame.timing) continue;
      record.numbers["starts"].push_back(static_cast<double>(frame.timing->start));
      record.numbers["ends"].push_back(static_cast<double>(frame.timing->end));
    }
  });
}

int pictures_among(const Record& some, const Record& all) {
  int count = 0;
  for (const auto& [name, values] : some.numbers) {
    if (!name.ends_with(".png")) continue;
    if (all.numbers.at(name) != values) return -1;
    ++count;
  }
  return count;
}

Image picture_of(const Record& record, const std::string& name) {
  const Numbers& values = record.numbers.at(name);
  Image image(static_cast<int>(std::lround(std::sqrt(static_cast<double>(values.size()) / 3))));
  image.rgb.assign(values.begin(), values.end());
  return image;
}

std::string random_memory(Random& random) {
  std::string how = fmt::format(
      "memory.timing={} ", random.pick({"ideal", "ideal", "pc100", "pc133", "ddr4-3200", "hbm2"}));
  how += fmt::format("memory.queue_depth={} ", random.pick({1, 5, 32, 300}));
  return how + fmt::format("memory.turn={} ", random.pick({1, 16}));
}

std::string random_acquisition(Random& random) {
  std::string how = fmt::format("acquisition.buffering={} ", random.pick({"single", "double"}));
  how += fmt::format("acquisition.cycles_per_beam={} ", random.pick({1, 1, 3}));
  return random.chance(0.3)
             ? how
             : how + fmt::format("acquisition.rate={} ", std::pow(10, random.real(4.3, 6.5)));
}

}  // namespace cubesim::tb
