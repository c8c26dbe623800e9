#include "wires/renderer_wires.hpp"

#include <array>
#include <memory>
#include <optional>

#include "base/error.hpp"
#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/probes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::wires {
namespace {

namespace model = cube4::renderer;

Wire index_wire(const Side& side, const std::string& name) {
  return side.wire(name, model::kIndexBits);
}

Wire value_wire(const Side& side, const std::string& name) {
  return side.wire(name, model::kValueBits);
}

std::optional<Wire> optional_wire(const Side& side, const char* name, int bits = 1) {
  return side.has(name) ? std::optional(side.wire(name, bits)) : std::nullopt;
}

std::shared_ptr<sim::LaneRing<Voxel>> make_ring(const Side& side, int rows, int lanes) {
  return std::make_shared<sim::LaneRing<Voxel>>(side.items, rows, lanes);
}

/// The ports that say which partial beam an item is.
class PlaceWires {
 public:
  explicit PlaceWires(const Side& side)
      : slice_(index_wire(side, "slice")),
        row_(index_wire(side, "row")),
        column_(index_wire(side, "column")),
        lanes_(side.lanes),
        sender_(side.sender) {}

  void write(const model::Beam& beam) const {
    slice_.set(beam.slice);
    row_.set(beam.row);
    column_.set(beam.columns.begin);
  }

  [[nodiscard]] model::Beam read(const RendererJob& job) const {
    const auto slice = static_cast<int>(slice_.get());
    const auto row = static_cast<int>(row_.get());
    const auto column = static_cast<int>(column_.get());
    if (!job.section.read.contains(column) || row >= job.pass->rows() ||
        slice >= job.pass->slices()) {
      throw RunError("{} gives slice {}, row {}, column {}, which is outside its job", sender_(),
                     slice, row, column);
    }
    return {slice, row, {column, std::min(column + lanes_, job.section.read.end)}};
  }

 private:
  Wire slice_;
  Wire row_;
  Wire column_;
  int lanes_;
  std::function<std::string()> sender_;
};

/// From the first of a partial beam's lanes whose bit is set to the last.
Span lanes_set(const Wire& bits, const model::Beam& beam) {
  Span lanes;
  for (int lane = 0; lane < beam.columns.size(); ++lane) {
    if (bits.get(lane) != 0) lanes = hull(lanes, {lane, lane + 1});
  }
  return lanes;
}

/// One of a window's four ports, each of two rows. Rows and columns count from lane 0's cell.
struct WindowPort {
  const char* name;
  int slice;  ///< As in Window::voxels.
  std::array<int, 2> rows;
  int margin;  ///< Columns beyond the cells, on either side.

  /// Calls `visit(element, row, column)` for each voxel.
  template <class Visit>
  void for_each(int lanes, Visit visit) const {
    int element = 0;
    for (const int row : rows) {
      for (int column = -margin; column <= lanes + margin; ++column) visit(element++, row, column);
    }
  }
};

constexpr std::array kWindowPorts = {
    WindowPort{"behind", 0, {0, 1}, 0}, WindowPort{"own", 1, {0, 1}, 1},
    WindowPort{"beside", 1, {-1, 2}, 0}, WindowPort{"ahead", 2, {0, 1}, 0}};

std::vector<Wire> window_wires(const Side& side) {
  std::vector<Wire> wires;
  wires.reserve(kWindowPorts.size());
  for (const WindowPort& port : kWindowPorts) wires.push_back(value_wire(side, port.name));
  return wires;
}

/// The ports of an item with four rows of lanes.
class RowWires {
 public:
  RowWires(const Side& side, const model::RowNames& outputs)
      : place_(side),
        lanes_(side.lanes),
        ring_(make_ring(side, model::LayerRows::kRowsALayer, lanes_)) {
    for (const std::string name : outputs)
      rows_.push_back(value_wire(side, name.substr(0, name.rfind('_'))));
  }

  /// `value(row, lane)` gives each.
  template <class Value>
  void write(const model::Beam& at, Value value) const {
    place_.write(at);
    for (int row = 0; row < std::ssize(rows_); ++row)
      rows_[row].set_each(lanes_, [&](int lane) { return value(row, lane); });
  }

  void read(const RendererJob& job, model::LayerRows& item) const {
    item.at = place_.read(job);
    item.live = {Span{0, item.at.columns.size()}, Span{}};
    item.first = ring_->next();
    item.stride = ring_->stride();
    for (int row = 0; row < std::ssize(rows_); ++row) {
      for (int lane = 0; lane < lanes_; ++lane)
        item.row(0, row)[lane] = static_cast<std::uint16_t>(rows_[row].get(lane));
    }
  }

 private:
  PlaceWires place_;
  int lanes_;
  std::vector<Wire> rows_;
  std::shared_ptr<sim::LaneRing<std::uint16_t>> ring_;
};

}  // namespace

Writer<memory::RowItem> answer_writer(const Side& side, const RendererJob& job) {
  return
      [voxels = value_wire(side, "voxel"), lanes = side.lanes, &job](const memory::RowItem& item) {
        voxels.set_each(lanes, [&](int lane) {
          if (item.voxels == nullptr) return model::voxel_of(*job.pass, item.row, lane);
          return lane < item.row.count ? item.voxels[lane] : Voxel{0};
        });
      };
}

Reader<memory::RowItem> answer_reader(const Side& side) {
  return [wire = value_wire(side, "voxel"), lanes = side.lanes,
          ring = make_ring(side, 1, side.lanes)](memory::RowItem& item) {
    Voxel* voxels = ring->next();
    for (int lane = 0; lane < lanes; ++lane) voxels[lane] = static_cast<Voxel>(wire.get(lane));
    item.voxels = voxels;
  };
}

Writer<memory::RowItem> request_writer(const Side& side, const RendererJob& job) {
  return [place = std::array{index_wire(side, "x"), index_wire(side, "y"), index_wire(side, "z")},
          count = index_wire(side, "count"), last = optional_wire(side, "last"),
          ends_beam = optional_wire(side, "ends_beam"),
          voxels =
              side.has("voxel") ? answer_writer(side, job) : nullptr](const memory::RowItem& item) {
    for (int axis = 0; axis < 3; ++axis) place[axis].set(item.row.start[axis]);
    count.set(item.row.count);
    if (last) last->set(item.last ? 1 : 0);
    if (ends_beam) ends_beam->set(item.ends_beam ? 1 : 0);
    if (voxels) voxels(item);
  };
}

Writer<model::Window> window_writer(const Side& side, const RendererJob& job) {
  return [place = PlaceWires(side), visible = side.wire("visible"),
          weights = side.wire("weight", cube::kWeightBits), wires = window_wires(side),
          first = optional_wire(side, "voxel", model::kValueBits), lanes = side.lanes,
          &job](const model::Window& window) {
    place.write(window.at);
    visible.set_each(lanes, [&](int lane) { return window.live.contains(lane); });
    weights.set_each(2, [&](int axis) {
      return job.pass->crossings[window.at.slice][axis].weight >> (16 - cube::kWeightBits);
    });
    if (first)
      first->set_each(lanes, [&](int lane) {
        return window.live.contains(lane) ? window.voxels[0][1][lane] : 0;
      });
    if (window.live.empty()) return;
    // The model has only the voxels that its live lanes need.
    const Span needed{window.live.begin - 1, window.live.end + 2};
    for (std::size_t index = 0; index < wires.size(); ++index) {
      const Voxel* cell = window.voxels[0][kWindowPorts[index].slice];
      kWindowPorts[index].for_each(lanes, [&](int element, int row, int column) {
        wires[index].set(element, needed.contains(column) ? cell[row * window.stride + column] : 0);
      });
    }
  };
}

Writer<model::Samples> samples_writer(const Side& side, const RendererJob& job) {
  return [wires = RowWires(side, model::kSamplePorts), shown = side.wire("shown"),
          lanes = side.lanes, &job](const model::Samples& samples) {
    wires.write(samples.at, [&](int row, int lane) {
      return model::shown_value(*job.pass, samples, row, lane);
    });
    shown.set_each(lanes, [&](int lane) { return model::is_shown(*job.pass, samples, lane); });
  };
}

Writer<model::Colours> colours_writer(const Side& side) {
  return [wires = RowWires(side, model::kChannelPorts)](const model::Colours& colours) {
    wires.write(colours.at, [&](int row, int lane) {
      return colours.live[0].contains(lane) ? colours.row(0, row)[lane] : 0;
    });
  };
}

Reader<memory::RowItem> request_reader(const Side& side, const RendererJob& job, int stride) {
  return [x = index_wire(side, "x"), y = index_wire(side, "y"), z = index_wire(side, "z"),
          count = index_wire(side, "count"), last = optional_wire(side, "last"),
          ends_beam = optional_wire(side, "ends_beam"), stride, lanes = side.lanes,
          sender = side.sender, &job](memory::RowItem& item) {
    const glm::ivec3 first(x.get(), y.get(), z.get());
    const auto voxels = static_cast<int>(count.get());
    bool inside = !job.section.read.empty() && voxels >= 1 && voxels <= lanes;
    if (inside) {
      glm::ivec3 furthest = first;
      furthest[job.pass->frame.axes.x] += (voxels - 1) * stride;
      inside = glm::min(furthest, job.pass->scene.volume.size - 1) == furthest;
    }
    if (!inside) {
      throw RunError(
          "{} names {} voxels from ({}, {}, {}), which are no "
          "partial beam of the volume",
          sender(), voxels, first.x, first.y, first.z);
    }
    item = {{first, job.pass->frame.axes.x, voxels, stride},
            last && last->get() != 0,
            ends_beam && ends_beam->get() != 0};
  };
}

Reader<model::Window> window_reader(const Side& side, const RendererJob& job) {
  constexpr int kRowsASlice = 4;
  return [place = PlaceWires(side), visible = side.wire("visible"), wires = window_wires(side),
          lanes = side.lanes, ring = make_ring(side, 3 * kRowsASlice, side.lanes + 3),
          &job](model::Window& window) {
    window.at = place.read(job);
    window.live = lanes_set(visible, window.at);
    window.stride = ring->stride();
    Voxel* rows = ring->next();
    for (std::size_t index = 0; index < wires.size(); ++index) {
      const WindowPort& port = kWindowPorts[index];
      Voxel* cell = rows + (port.slice * kRowsASlice + 1) * window.stride + 1;
      window.voxels[0][port.slice] = cell;
      port.for_each(lanes, [&](int element, int row, int column) {
        cell[row * window.stride + column] = static_cast<Voxel>(wires[index].get(element));
      });
    }
  };
}

Reader<model::Samples> samples_reader(const Side& side, const RendererJob& job) {
  return [wires = RowWires(side, model::kSamplePorts), shown = side.wire("shown"),
          &job](model::Samples& samples) {
    wires.read(job, samples);
    samples.live[0] = lanes_set(shown, samples.at);
    // The model has no such bit. It knows a sample that does not show by its density.
    const Voxel hidden = job.pass->layers.front().shading.threshold.contains(0) ? kMaxVoxel : 0;
    for (int lane = samples.live[0].begin; lane < samples.live[0].end; ++lane) {
      if (shown.get(lane) == 0) samples.row(0, 0)[lane] = hidden;
    }
  };
}

Reader<model::Colours> colours_reader(const Side& side, const RendererJob& job) {
  return [wires = RowWires(side, model::kChannelPorts), &job](model::Colours& colours) {
    wires.read(job, colours);
  };
}

}  // namespace cubesim::wires
