#include "cosim/renderer_wires.hpp"

#include <array>

#include "base/error.hpp"
#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/probes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cosim {
namespace {

namespace model = cube4::renderer;

Wire index_wire(RtlUnit& unit, const std::string& name) {
  return unit.verilog().wire(name, model::kIndexBits);
}

Wire value_wire(RtlUnit& unit, const std::string& name) {
  return unit.verilog().wire(name, model::kValueBits);
}

/// The ports that say which partial beam an item is.
class PlaceWires {
 public:
  PlaceWires(RtlUnit& unit, const std::string& suffix)
      : slice_(index_wire(unit, "slice" + suffix)),
        row_(index_wire(unit, "row" + suffix)),
        column_(index_wire(unit, "column" + suffix)),
        unit_(unit) {}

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
      throw RunError(
          "cycle {}: the Verilog of {} gives slice {}, row {}, column {}, which is "
          "outside its job",
          unit_.now(), unit_.basename(), slice, row, column);
    }
    return {slice, row, {column, std::min(column + unit_.lanes(), job.section.read.end)}};
  }

 private:
  Wire slice_;
  Wire row_;
  Wire column_;
  const RtlUnit& unit_;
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

std::vector<Wire> window_wires(RtlUnit& unit, const std::string& suffix) {
  std::vector<Wire> wires;
  wires.reserve(kWindowPorts.size());
  for (const WindowPort& port : kWindowPorts) wires.push_back(value_wire(unit, port.name + suffix));
  return wires;
}

/// The ports of an item with four rows of lanes.
class RowWires {
 public:
  RowWires(RtlUnit& unit, const model::RowNames& outputs, char direction)
      : place_(unit, {'_', direction}), lanes_(unit.lanes()) {
    for (std::string name : outputs) {
      name.back() = direction;
      rows_.push_back(value_wire(unit, name));
    }
    if (direction == 'o') ring_ = make_ring(unit, model::LayerRows::kRowsALayer, lanes_);
  }

  static std::shared_ptr<sim::LaneRing<std::uint16_t>> make_ring(RtlUnit& unit, int rows,
                                                                 int lanes) {
    return std::make_shared<sim::LaneRing<std::uint16_t>>(unit.deepest_channel() + 2, rows, lanes);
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

Writer<memory::RowItem> RendererWires::answer_writer() const {
  return [voxels = value_wire(unit_, "voxel_i"), lanes = unit_.lanes(),
          &job = job_](const memory::RowItem& item) {
    voxels.set_each(lanes, [&](int lane) { return model::voxel_of(*job.pass, item.row, lane); });
  };
}

Writer<model::Window> RendererWires::window_writer() const {
  return [place = PlaceWires(unit_, "_i"), visible = unit_.verilog().wire("visible_i"),
          weights = unit_.verilog().wire("weight_i", cube::kWeightBits),
          wires = window_wires(unit_, "_i"), lanes = unit_.lanes(),
          &job = job_](const model::Window& window) {
    place.write(window.at);
    visible.set_each(lanes, [&](int lane) { return window.live.contains(lane); });
    weights.set_each(2, [&](int side) {
      return job.pass->crossings[window.at.slice][side].weight >> (16 - cube::kWeightBits);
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

Writer<model::Samples> RendererWires::samples_writer() const {
  return
      [wires = RowWires(unit_, model::kSamplePorts, 'i'), shown = unit_.verilog().wire("shown_i"),
       lanes = unit_.lanes(), &job = job_](const model::Samples& samples) {
        wires.write(samples.at, [&](int row, int lane) {
          return model::shown_value(*job.pass, samples, row, lane);
        });
        shown.set_each(lanes, [&](int lane) { return model::is_shown(*job.pass, samples, lane); });
      };
}

Writer<model::Colours> RendererWires::colours_writer() const {
  return [wires = RowWires(unit_, model::kChannelPorts, 'i')](const model::Colours& colours) {
    wires.write(colours.at, [&](int row, int lane) {
      return colours.live[0].contains(lane) ? colours.row(0, row)[lane] : 0;
    });
  };
}

Reader<memory::RowItem> RendererWires::request_reader(int stride) const {
  const auto flag = [&](const char* name) {
    return unit_.verilog().has(name) ? std::optional(unit_.verilog().wire(name)) : std::nullopt;
  };
  return
      [x = index_wire(unit_, "x_o"), y = index_wire(unit_, "y_o"), z = index_wire(unit_, "z_o"),
       count = index_wire(unit_, "count_o"), last = flag("last_o"), ends_beam = flag("ends_beam_o"),
       stride, &unit = unit_, &job = job_](memory::RowItem& item) {
        const glm::ivec3 first(x.get(), y.get(), z.get());
        const auto voxels = static_cast<int>(count.get());
        bool inside = !job.section.read.empty() && voxels >= 1 && voxels <= unit.lanes();
        if (inside) {
          glm::ivec3 furthest = first;
          furthest[job.pass->frame.axes.x] += (voxels - 1) * stride;
          inside = glm::min(furthest, job.pass->scene.volume.size - 1) == furthest;
        }
        if (!inside) {
          throw RunError(
              "cycle {}: the Verilog of {} names {} voxels from ({}, {}, {}), which are no "
              "partial beam of the volume",
              unit.now(), unit.basename(), voxels, first.x, first.y, first.z);
        }
        item = {{first, job.pass->frame.axes.x, voxels, stride},
                last && last->get() != 0,
                ends_beam && ends_beam->get() != 0};
      };
}

Reader<model::Window> RendererWires::window_reader() const {
  constexpr int kRowsASlice = 4;
  return [place = PlaceWires(unit_, "_o"), visible = unit_.verilog().wire("visible_o"),
          wires = window_wires(unit_, "_o"), lanes = unit_.lanes(),
          ring = RowWires::make_ring(unit_, 3 * kRowsASlice, unit_.lanes() + 3),
          &job = job_](model::Window& window) {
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

Reader<model::Samples> RendererWires::samples_reader() const {
  return [wires = RowWires(unit_, model::kSamplePorts, 'o'),
          shown = unit_.verilog().wire("shown_o"), &job = job_](model::Samples& samples) {
    wires.read(job, samples);
    samples.live[0] = lanes_set(shown, samples.at);
    // The model has no such bit. It knows a sample that does not show by its density.
    const Voxel hidden = job.pass->layers.front().shading.threshold.contains(0) ? kMaxVoxel : 0;
    for (int lane = samples.live[0].begin; lane < samples.live[0].end; ++lane) {
      if (shown.get(lane) == 0) samples.row(0, 0)[lane] = hidden;
    }
  };
}

Reader<model::Colours> RendererWires::colours_reader() const {
  return [wires = RowWires(unit_, model::kChannelPorts, 'o'),
          &job = job_](model::Colours& colours) { wires.read(job, colours); };
}

}  // namespace cubesim::cosim
