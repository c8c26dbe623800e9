#include "cube3/fast_forward.hpp"

#include <algorithm>

namespace cubesim::cube3 {
namespace {

/// Looking at a half takes time too, so it is not done where fewer items than this are left.
constexpr int kFewestItemsToSkip = 64;

}  // namespace

FastForward::FastForward(const Units& units, bool filling_repeats)
    : units_(units),
      clock_(units.buffers->clock()),
      lanes_(clock_.simulation().settings().pipelines.value_or(1)),
      filling_({units.sequencer, units.cfb, units.bus},
               [&buffers = *units.buffers](sim::StateVisitor& visitor) {
                 buffers.in.visit_state(visitor);
                 buffers.write_timer_.visit_state(visitor);
                 visitor.value(buffers.plane_open_);
               }),
      reading_({units.trilin, units.shader, units.cone, units.host},
               [&buffers = *units.buffers](sim::StateVisitor& visitor) {
                 buffers.out.visit_state(visitor);
                 buffers.pipeline_.visit_state(visitor);
                 buffers.read_timer_.visit_state(visitor);
               }) {
  clock_.after_each_edge([this, filling_repeats] {
    if (pass_ == nullptr || units_.host->done()) return;
    if (filling_repeats) watch_filling();
    watch_reading();
  });
}

void FastForward::start(const Pass& pass) {
  pass_ = &pass;
  beam_ = ray_ = {-1, -1};
  const int before_buffers =
      units_.sequencer->out.depth() + units_.cfb->in_flight() + units_.bus->in_flight();
  beams_to_flush_ = divide_up(before_buffers, divide_up(pass.columns(), lanes_));
  // From the shader on, the rays of one scanline differ in nothing that takes time.
  const int before_shader = units_.buffers->pipeline_.in_flight() + units_.trilin->in_flight();
  rays_to_flush_ = divide_up(before_shader, divide_up(pass.slices(), lanes_));
}

void FastForward::watch_reading() {
  SkewedBuffer& buffers = *units_.buffers;
  PartialRay& next = buffers.next_;
  if (next.slices.begin != 0 || next.ray < kShaderRayLag + rays_to_flush_ ||
      ray_ == std::pair(next.scanline, next.ray))
    return;
  if (std::exchange(ray_, {next.scanline, next.ray}) != std::pair(next.scanline, next.ray - 1))
    reading_.forget();
  const int parts = divide_up(pass_->slices(), lanes_);
  const int left = pass_->rays() - 1 - next.ray;
  // With a part in every cycle, the buffers are busy throughout, whatever the other half does.
  if (left * parts < kFewestItemsToSkip || reading_.look() != static_cast<sim::Cycle>(parts))
    return;
  const auto rays = static_cast<int>(std::min<std::uint64_t>(left, reading_.room()));
  if (rays == 0) return;

  buffers.count_reads(rays);
  ray_.second = next.ray += rays;
  buffers.reads_from_ = reading_.skip(rays);
  buffers.sleep_until(buffers.reads_from_);
  skipped_cycles_ += buffers.reads_from_ - clock_.now() - 1;
}

void FastForward::watch_filling() {
  Sequencer& sequencer = *units_.sequencer;
  Span& slices = sequencer.slices_;
  if (sequencer.column_ != 0 || sequencer.pass_ == nullptr ||
      beam_ == std::pair(sequencer.plane_, slices.begin))
    return;
  if (std::exchange(beam_, {sequencer.plane_, slices.begin}) !=
      std::pair(sequencer.plane_, slices.begin - 1))
    filling_.forget();
  const int left = slices.size() - 1;
  if (slices.begin <= pass_->y.inside(sequencer.plane_).begin + beams_to_flush_ ||
      left * divide_up(pass_->columns(), lanes_) < kFewestItemsToSkip || filling_.look() == 0) {
    return;
  }
  const int beams = alike_beams(beams_to_flush_ + 1,
                                static_cast<int>(std::min<std::uint64_t>(left, filling_.room())));
  if (beams == 0) return;

  leave_out_beams(beams);
  beam_.second = slices.begin += beams;
  SkewedBuffer& buffers = *units_.buffers;
  buffers.writes_from_ = filling_.skip(beams);
  buffers.sleep_until(buffers.writes_from_);
  skipped_cycles_ += buffers.writes_from_ - clock_.now() - 1;
}

memory::Row FastForward::part_of_beam(int slice, int column) const {
  const Frame& frame = pass_->view.frame;
  return {frame.address(column, pass_->y.voxel(units_.sequencer->plane_, slice), slice),
          frame.axes.x, std::min(lanes_, pass_->columns() - column)};
}

FastForward::LeftOut& FastForward::kind_of_beam(int slice) {
  memory::BankedMemory& modules = units_.cfb->memory_;
  const memory::Row first = part_of_beam(slice, 0);
  const std::uint64_t pattern = modules.mapping().pattern(first.start, first.axis);
  const auto [kind, is_new] =
      kinds_.try_emplace({pattern, modules.mapping().module(first.start)}, LeftOut{slice, 0, true});
  const int present = units_.sequencer->slices_.begin;
  if (is_new && pattern != modules.mapping().pattern(part_of_beam(present, 0).start, first.axis)) {
    for (int column = 0; column < pass_->columns() && kind->second.alike; column += lanes_)
      kind->second.alike = modules.cycles_for(part_of_beam(slice, column)) ==
                           modules.cycles_for(part_of_beam(present, column));
  }
  return kind->second;
}

int FastForward::alike_beams(int in_flight, int most) {
  const int present = units_.sequencer->slices_.begin;
  kinds_.clear();
  for (int slice = present - in_flight; slice < present; ++slice) {
    if (!kind_of_beam(slice).alike) return 0;
  }
  int alike = 0;
  for (; alike < most; ++alike) {
    LeftOut& kind = kind_of_beam(present + alike);
    if (!kind.alike) break;
    ++kind.beams;
  }
  return alike;
}

void FastForward::leave_out_beams(int beams) {
  for (const auto& [kind, left_out] : kinds_) {
    for (int column = 0; column < pass_->columns() && left_out.beams > 0; column += lanes_)
      units_.cfb->memory_.read_side_by_side(part_of_beam(left_out.slice, column), left_out.beams);
  }
  std::uint64_t voxels = 0;
  for (int beam = 0; beam < beams; ++beam)
    voxels +=
        pass_->shear.rays(units_.sequencer->slices_.begin + beam, {0, pass_->columns()}).size();
  units_.buffers->memory_.count_writes(
      std::uint64_t{1} * beams * divide_up(pass_->columns(), lanes_), voxels);
}

}  // namespace cubesim::cube3
