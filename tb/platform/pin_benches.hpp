// Ordinary testbenches around the three machines with pins. The tests and a benchmark share them.
#pragma once

#include <array>
#include <functional>

#include "cube4/host/beam_steps.hpp"
#include "platform/pins.hpp"

namespace cubesim::tb {

/// A module, with a process at each rising edge. Its ports stay open until they are given signals.
template <class Machine>
class PinBench : public sc_core::sc_module {
 public:
  Machine machine;
  sc_core::sc_signal<bool> running{"running", true};
  /// Whether to take an output in the next cycle.
  std::function<bool()> takes = [] { return true; };
  std::function<void()> when_done = sc_core::sc_pause;

 protected:
  PinBench(const sc_core::sc_module_name& name, sc_core::sc_clock& clock,
           const pins::Settings& settings)
      : sc_module(name), machine("machine", settings) {
    machine.clk_i(clock);
    machine.rst_ni(running);
    wired_.push_back(&machine.rst_ni);
    SC_METHOD(on_edge);
    sensitive << clock.posedge_event();
    dont_initialize();
  }

  virtual void edge() = 0;

  template <class Port>
  auto& signal_for(Port& port) {
    const auto made = std::make_shared<sc_core::sc_signal<typename Port::data_type>>();
    signals_.push_back(made);
    port(*made);
    wired_.push_back(&port);
    return *made;
  }
  void leave_rest_open() {
    for (pins::Pin* pin : machine.pins()) {
      if (std::ranges::count(wired_, pin) == 0) pin->leave_open();
    }
  }

 private:
  SC_HAS_PROCESS(PinBench);
  void on_edge() { edge(); }

  std::vector<std::shared_ptr<void>> signals_;
  std::vector<pins::Pin*> wired_;
};

/// Collects a pass's pixels.
template <int kLanes>
class Cube3Bench final : public PinBench<pins::Cube3<kLanes>> {
 public:
  Cube3Bench(const sc_core::sc_module_name& name, sc_core::sc_clock& clock,
             const pins::Settings& settings = {})
      : PinBench<pins::Cube3<kLanes>>(name, clock, settings) {
    this->leave_rest_open();
  }
  void start(const cube3::Pass& pass, cube::BasePlane& plane) {
    this->machine.start(pass);
    plane_ = &plane;
    left_ = pass.pixels();
  }

 private:
  void edge() override {
    auto& cube3 = this->machine;
    ready_.write(this->takes());
    if (!cube3.out_valid_o.read() || !ready_.read() || !this->running.read()) return;
    const auto number = [](const auto& port) { return static_cast<std::uint16_t>(port.read()); };
    plane_->set(
        number(cube3.ray_o), number(cube3.scanline_o),
        {number(cube3.red_o), number(cube3.green_o), number(cube3.blue_o), number(cube3.alpha_o)});
    if (--left_ == 0) this->when_done();
  }

  sc_core::sc_signal<bool>& ready_ = this->signal_for(this->machine.out_ready_i);
  cube::BasePlane* plane_ = nullptr;
  std::int64_t left_ = 0;
};

/// Answers requests in order, a cycle later at the soonest.
template <class Value>
class Answers {
 public:
  Answers(sc_core::sc_signal<bool>& valid, const sc_core::sc_out<bool>& ready,
          sc_core::sc_signal<Value>& data)
      : valid_(valid), ready_(ready), data_(data) {}

  Value& add() { return ring_[added_++ % ring_.size()]; }
  [[nodiscard]] bool has_room() const { return added_ - taken_ + 1 < ring_.size(); }
  void edge() {
    if (valid_.read() && ready_.read()) ++taken_;
    valid_.write(taken_ < added_);
    if (taken_ < added_) data_.write(ring_[taken_ % ring_.size()]);
  }

 private:
  sc_core::sc_signal<bool>& valid_;
  const sc_core::sc_out<bool>& ready_;
  sc_core::sc_signal<Value>& data_;
  std::array<Value, 8> ring_{};
  std::size_t added_ = 0;
  std::size_t taken_ = 0;
};

/// A memory that holds `volume`, for a frame without cut planes.
template <int kLanes>
class RendererBench final : public PinBench<pins::Renderer<kLanes>> {
 public:
  RendererBench(const sc_core::sc_module_name& name, sc_core::sc_clock& clock,
                const pins::Settings& settings, const Volume& volume,
                const cube4::renderer::Pass& pass, Rows& rays)
      : PinBench<pins::Renderer<kLanes>>(name, clock, settings),
        volume_(volume),
        axis_(pass.frame.axes.x),
        stride_(settings.memory.layout == "raster" ? 1 : 2) {
    this->leave_rest_open();
    this->machine.start(pass, rays);
  }

 private:
  void edge() override {
    auto& renderer = this->machine;
    if (renderer.out_valid_o.read() && ready_.read()) {
      auto& voxels = answers_.add();
      glm::ivec3 at(renderer.x_o.read(), renderer.y_o.read(), renderer.z_o.read());
      for (int lane = 0; lane < static_cast<int>(renderer.count_o.read());
           ++lane, at[axis_] += stride_)
        pins::set_element(voxels, lane, 16, volume_.at(at.x, at.y, at.z));
    }
    answers_.edge();
    ready_.write(answers_.has_room() && this->takes());
    if (renderer.done()) this->when_done();
  }

  const Volume& volume_;
  int axis_;
  int stride_;
  sc_core::sc_signal<bool>& ready_ = this->signal_for(this->machine.out_ready_i);
  Answers<pins::Bits<16 * kLanes>> answers_{this->signal_for(this->machine.in_valid_i),
                                            this->machine.in_ready_o,
                                            this->signal_for(this->machine.voxel_i)};
};

/// The triangles' set-up, and a memory that holds the pass's volume.
template <int kLanes>
class VoxelizerBench final : public PinBench<pins::Voxelizer<kLanes>> {
 public:
  VoxelizerBench(const sc_core::sc_module_name& name, sc_core::sc_clock& clock,
                 const cube4::Pass& pass)
      : PinBench<pins::Voxelizer<kLanes>>(name, clock, {}),
        volume_(pass.volume),
        triangles_(pass),
        has_next_(triangles_.next(next_)) {
    this->leave_rest_open();
  }

 private:
  template <class Value, std::size_t kCount>
  static void send(sc_core::sc_signal<Value>& signal, int bits,
                   const std::array<std::int32_t, kCount>& values) {
    Value packed{};
    for (int index = 0; index < std::ssize(values); ++index)
      pins::set_element(packed, index, bits, values[index]);
    signal.write(packed);
  }

  void send_triangle() {
    cube4::ScanBox box{};
    cube4::PlaneSteps planes{};
    cube4::align_to_beams(next_, kLanes, box, planes);
    has_next_ = triangles_.next(next_);
    send(first_, 16, box.first);
    send(final_, 16, box.final);
    ends_pass_.write(!has_next_);
    send(start_, 32, planes.start);
    send(step_lane_, 32, planes.step_lane);
    for (int axis = 0; axis < 3; ++axis) send(*steps_[axis], 32, planes.step[axis]);
    send(length_, 32, planes.length);
    send(columns_, 16, planes.columns);
  }

  void serve() {
    auto& voxelizer = this->machine;
    if (voxelizer.access_o.read() == cube4::kAccessEnd) return this->when_done();
    const auto at = [&](int axis) {
      return static_cast<int>(pins::element(voxelizer.at_o.read(), axis, 16));
    };
    std::uint8_t* voxels = &volume_.voxels[volume_.index(at(0), at(1), at(2))];
    auto* stored = voxelizer.access_o.read() == cube4::kAccessRead ? &answers_.add() : nullptr;
    for (int lane = 0; lane < kLanes; ++lane) {
      const std::uint32_t density = pins::element(voxelizer.voxel_o.read(), lane, 8);
      if (stored != nullptr) pins::set_element(*stored, lane, 8, density != 0 ? voxels[lane] : 0);
      if (stored == nullptr && density != 0) voxels[lane] = static_cast<std::uint8_t>(density);
    }
  }

  void edge() override {
    auto& voxelizer = this->machine;
    const bool box_waits = box_valid_.read() && !voxelizer.in_ready_o.read();
    const bool planes_wait = planes_valid_.read() && !voxelizer.planes_ready_o.read();
    const bool sends = !box_waits && !planes_wait && has_next_;
    if (sends) send_triangle();
    box_valid_.write(box_waits || sends);
    planes_valid_.write(planes_wait || sends);
    if (voxelizer.out_valid_o.read() && ready_.read()) serve();
    answers_.edge();
    ready_.write(answers_.has_room() && this->takes());
  }

  template <int kBits>
  using Signal = sc_core::sc_signal<pins::Bits<kBits>>;

  DensityVolume& volume_;
  cube4::TriangleStream triangles_;
  cube4::TriangleSetup next_{};
  bool has_next_;
  Signal<1>& ready_ = this->signal_for(this->machine.out_ready_i);
  Signal<1>& box_valid_ = this->signal_for(this->machine.in_valid_i);
  Signal<1>& planes_valid_ = this->signal_for(this->machine.planes_valid_i);
  Signal<1>& ends_pass_ = this->signal_for(this->machine.ends_pass_i);
  Signal<pins::kPlaceBits>& first_ = this->signal_for(this->machine.first_i);
  Signal<pins::kPlaceBits>& final_ = this->signal_for(this->machine.final_i);
  Signal<pins::kPlanesBits>& start_ = this->signal_for(this->machine.start_i);
  Signal<pins::kPlanesBits>& step_lane_ = this->signal_for(this->machine.step_lane_i);
  std::array<Signal<pins::kPlanesBits>*, 3> steps_{&this->signal_for(this->machine.step_x_i),
                                                   &this->signal_for(this->machine.step_y_i),
                                                   &this->signal_for(this->machine.step_z_i)};
  Signal<pins::kLengthsBits>& length_ = this->signal_for(this->machine.length_i);
  Signal<32>& columns_ = this->signal_for(this->machine.columns_i);
  Answers<pins::Bits<8 * kLanes>> answers_{this->signal_for(this->machine.answer_valid_i),
                                           this->machine.answer_ready_o,
                                           this->signal_for(this->machine.stored_i)};
};

}  // namespace cubesim::tb
