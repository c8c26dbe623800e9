#include "cube3/skewed_buffer.hpp"

#include "cube3/probes.hpp"

namespace cubesim::cube3 {
namespace {

using sim::Activity;

// The mapping sees a ray as x and a slice as y.
constexpr int kAcrossRays = 0;
constexpr int kAlongRay = 1;
constexpr int kPlanesRead = 2;

}  // namespace

SkewedBuffer::SkewedBuffer(const sc_core::sc_module_name& name, sim::Clock& clock,
                           const std::string& mapping, memory::MappingShape shape, int buffers)
    : Unit(name, clock),
      pipelines_(shape.modules),
      buffers_(buffers),
      memory_(mapping, shape, memory::Detail::kTotals) {}

void SkewedBuffer::start(const Pass& pass) {
  pass_ = &pass;
  // Items on their way to TRILIN point into a plane, where the hardware's carry a copy. The model
  // keeps a plane for that much longer than the buffer that holds it.
  const int kept = buffers_ + divide_up(pipeline_.in_flight(), pass.rays());
  planes_ = pass.has_voxels() ? std::make_unique<RayPlanes>(pass, kept) : nullptr;
  planes_written_ = 0;
  next_ = {0, 0, {0, std::min(pipelines_, pass.slices())}};
}

Activity SkewedBuffer::tick() {
  if (pass_ == nullptr) return Activity::kIdle;
  // A scanline reads the plane that the last one left, and the oldest of those that wait.
  const int waiting = planes_written_ - next_.scanline;
  const bool more_planes = planes_written_ < pass_->scanlines();
  const Activity writing = write_port(more_planes && waiting < buffers_ - 1);
  const Activity reading = read_port(waiting > 0);
  return reading == Activity::kIdle ? writing : reading;
}

Activity SkewedBuffer::write_port(bool has_room) {
  if (now() < writes_from_) {
    wake(writes_from_);
    return fill_stall_;
  }
  const AlignedBeam* beam = in.peek();
  if (!has_room || pass_->y.inside(planes_written_ + 1).empty()) {
    in.accept(false);
    if (!has_room || settling()) return Activity::kIdle;
    if (planes_) planes_->begin_plane(planes_written_ + 1);
    finish_plane();
    return fill_stall_;
  }

  const bool served = beam == nullptr || write_timer_.served([&] {
    const memory::Row row{{beam->rays.begin, beam->slice, 0}, kAcrossRays, beam->rays.size()};
    return settling() ? memory_.cycles_for(row) : memory_.write(row);
  });
  if (!in.accept(served) || settling()) {
    return !served ? conflict_stall_ : plane_open_ ? fill_stall_ : Activity::kIdle;
  }

  write_timer_.reset();
  if (!std::exchange(plane_open_, true) && planes_) planes_->begin_plane(planes_written_ + 1);
  if (planes_) planes_->write(*beam);
  if (beam->ends_plane) finish_plane();
  return fill_stall_;
}

void SkewedBuffer::finish_plane() {
  if (planes_) planes_->end_plane();
  plane_open_ = false;
  ++planes_written_;
  stay_awake();
}

Activity SkewedBuffer::read_port(bool has_planes) {
  if (now() < reads_from_) {
    wake(reads_from_);
    return Activity::kBusy;
  }
  const bool moves = pipeline_.offer();
  if (settling()) return Activity::kIdle;
  const bool served = has_planes && read_timer_.served([&] { return read_cycles(); });
  if (moves && served) {
    read_timer_.reset();
    if (planes_) {
      planes_->read(next_, pipeline_.entry());
    } else {
      pipeline_.entry().at = next_;
      pipeline_.entry().live = {};
    }
    next_partial_ray();
  }
  if (moves) pipeline_.shift(served);

  if (moves && served) return Activity::kBusy;
  if (has_planes && !served) return conflict_stall_;
  return moves ? Activity::kIdle : output_stall_;
}

int SkewedBuffer::read_cycles() {
  const memory::Row ray{{next_.ray + 1, next_.slices.begin, 0}, kAlongRay, next_.slices.size()};
  return memory_.read_side_by_side(ray, kPlanesRead);
}

void SkewedBuffer::count_reads(int rays) {
  for (int first = 0; first < pass_->slices(); first += pipelines_) {
    memory_.read_side_by_side(
        {{next_.ray + 1, first, 0}, kAlongRay, std::min(pipelines_, pass_->slices() - first)},
        kPlanesRead * rays);
  }
}

void SkewedBuffer::next_partial_ray() {
  const int first = next_.slices.end == pass_->slices() ? 0 : next_.slices.end;
  next_.slices = {first, std::min(first + pipelines_, pass_->slices())};
  if (first == 0 && ++next_.ray == pass_->rays()) {
    next_.ray = 0;
    ++next_.scanline;
  }
}

void SkewedBuffer::add_probes(sim::ProbeList& probes) const {
  probes.add("planes_written", 16, [this] { return planes_written_; });
  probes.add("conflicts", 48, [this] { return memory_.conflicts(); });
  add_ray_probes(probes, out);
  probes.add_field(out, "front_module", 16, [this](const Neighbourhood& voxels) {
    return memory_.mapping().module({voxels.at.ray + 1, voxels.at.slices.begin, 0});
  });
  for (std::size_t corner = 0; corner < kCornerPorts.size(); ++corner) {
    probes.add_lanes(out, std::string(kCornerPorts[corner]) + "_o", 16,
                     [corner](const Neighbourhood& voxels, int lane) {
                       return lane_of(voxels.front[corner], voxels.live, lane);
                     });
  }
}

}  // namespace cubesim::cube3
