#include "cosim/cube3_chip_host.hpp"

#include "base/error.hpp"

namespace cubesim::cosim {
namespace {

/// Far longer than the chip keeps a host waiting, beside the time to fill its queue of rays.
constexpr int kLongestChipWait = 1000;

}  // namespace

Writer<cube3::RayConstants> ray_constants_writer(const Verilog& verilog,
                                                 const std::string& prefix) {
  return
      [matrix = verilog.wire(prefix + "to_gradient_i", 16),
       reach = verilog.wire(prefix + "reach_i", 16), leans = verilog.wire(prefix + "leans_back_i"),
       step = verilog.wire(prefix + "longer_step_i", 16)](const cube3::RayConstants& constants) {
        matrix.set_each(9, [&](int entry) { return constants.to_gradient[entry / 3][entry % 3]; });
        reach.set_each(2, [&](int axis) { return constants.reach[axis]; });
        leans.set_each(2, [&](int axis) { return constants.lean[axis] < 0; });
        step.set(constants.longer_step);
      };
}

ChipHost::ChipHost(RtlUnit& unit, int side) : unit_(unit), side_(side) {
  const Verilog& verilog = unit.verilog();
  channels_ = {{{verilog.wire("axi_awvalid_i"), verilog.wire("axi_awready_o"),
                 verilog.wire("axi_awaddr_i", cube3::chip_address_bits(side))},
                {verilog.wire("axi_wvalid_i"), verilog.wire("axi_wready_o"),
                 verilog.wire("axi_wdata_i", cube3_chip::kWordBits)}}};
  response_valid_ = verilog.wire("axi_bvalid_o");
  response_ = verilog.wire("axi_bresp_o", 2);
  start_ = verilog.wire("u_core.start_i");
  ray_valid_ = verilog.wire("constants_valid_i");
  ray_ready_ = verilog.wire("constants_ready_o");
  write_ray_ = ray_constants_writer(verilog, "");

  for (const WriteChannel& channel : channels_) channel.valid.set(0);
  ray_valid_.set(0);
  verilog.wire("axi_wstrb_i", 4).set(0xf);
  verilog.wire("axi_bready_i").set(1);
  verilog.wire("axi_arvalid_i").set(0);
  verilog.wire("axi_rready_i").set(1);
  unit.after_own_edge.emplace_back([this] { stream_after_edge(); });
}

sim::Cycle ChipHost::load(const cube3::Pass& pass, const cube3::Program& program) {
  pass_ = &pass;
  ray_ = 0;
  offer_ray();
  cycles_ = 0;
  program.for_each_write(side_, [this](auto address, auto data) { write(address, data); });
  for (int waited = 0; start_.get() == 0; ++waited) step(waited, "start the pass");

  // The edge that ends this cycle is the simulation's next. At time 0 it has no edge.
  if (unit_.clock().time() == 0) unit_.verilog().step();
  unit_.verilog().settle();
  return cycles_ + 1;
}

// Every output that the host looks at comes from a register, so it needs no settling.
void ChipHost::write(std::uint32_t address, std::uint32_t data) {
  channels_[0].payload.set(address);
  channels_[1].payload.set(data);
  unanswered_.push_back(address);
  std::array offered = {true, true};
  for (int waited = 0; offered[0] || offered[1]; ++waited) {
    for (int index = 0; index < 2; ++index) {
      channels_[index].valid.set(offered[index] ? 1 : 0);
      offered[index] = offered[index] && channels_[index].ready.get() == 0;
    }
    step(waited, "take a write");
  }
  for (const WriteChannel& channel : channels_) channel.valid.set(0);
}

void ChipHost::step(int waited, const char* awaited) {
  if (waited > kLongestChipWait + unit_.settings().channel_depth) {
    throw RunError("set-up: the Verilog of cube3_chip does not {}", awaited);
  }
  if (response_valid_.get() != 0) {
    if (unanswered_.empty())
      throw RunError("set-up: the Verilog of cube3_chip answers a write that was not made");
    if (response_.get() != cube3_chip::kResponseOkay) {
      throw RunError("set-up: the Verilog of cube3_chip refuses the write to address {:#x}",
                     unanswered_.front());
    }
    unanswered_.pop_front();
  }
  unit_.verilog().step();
  stream_after_edge();
  ++cycles_;
}

void ChipHost::offer_ray() {
  const bool any = ray_ < cube3::streamed_rays(*pass_);
  ray_valid_.set(any ? 1 : 0);
  if (any) write_ray_(cube3::streamed_ray(*pass_, ray_));
}

void ChipHost::stream_after_edge() {
  if (ray_taken_) {
    ++ray_;
    offer_ray();
  }
  ray_taken_ = ray_valid_.get() != 0 && ray_ready_.get() != 0;
}

}  // namespace cubesim::cosim
