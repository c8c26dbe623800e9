// One thread runs each frame on the machine's ordinary engine, and waits for an edge before each
// cycle. After a fault it stops waiting, so the machine runs itself empty in no simulated time,
// with no transactions, and is ready for the next frame.
#include <cmath>

#include "base/error.hpp"
#include "platform/tlm.hpp"
#include "platform/tlm/driver.hpp"

namespace cubesim::platform {

class PeripheralBase::Core final : public sc_core::sc_module {
 public:
  Core(const sc_core::sc_module_name& name, PeripheralSettings settings,
       sc_core::sc_out<bool>& interrupt)
      : sc_module(name),
        registers(settings.arch, [this](std::uint32_t commands,
                                        const sc_core::sc_time& delay) { obey(commands, delay); }),
        initiator(settings.tlm),
        settings_(std::move(settings)),
        interrupt_(interrupt),
        voxels_(initiator, settings_.arch == Architecture::kVoxelizer ? 1 : sizeof(Voxel)) {
    settings_.sim.pipelines = settings_.sim.pipelines.value_or(cube4::kDefaultPipelines);
    settings_.sim.stepped = true;
    settings_.sim.before_cycle = [this] { before_cycle(); };
    settings_.memory.external = &voxels_;
    context_.warn = [this](const std::string& text) { warn(text); };
    driver_ = peripheral::make_driver({settings_, context_, initiator, voxels_});

    SC_THREAD(run);
    constexpr std::size_t kStackBytes = 8 << 20;  // As the program has, for the engines.
    set_stack_size(kStackBytes);
    SC_METHOD(drive_interrupt);
    sensitive << interrupt_changed_;
  }

  Statistics conclude() {
    if (busy()) throw RunError("{}: a frame is under way, so there are no statistics yet", owner());
    if (!has_run_) throw RunError("{}: no frame has run, so there are no statistics", owner());
    return driver_->conclude();
  }

  peripheral::RegisterFile registers;
  peripheral::Initiator initiator;

 private:
  SC_HAS_PROCESS(Core);

  [[nodiscard]] const char* owner() const { return get_parent_object()->name(); }
  [[nodiscard]] bool busy() const {
    return registers.get<FrameStatus>(reg::kStatus) == FrameStatus::kBusy;
  }
  void warn(const std::string& text) const {
    SC_REPORT_WARNING("cubesim", fmt::format("{}: {}", owner(), text).c_str());
  }

  // The platform may set the resolution until elaboration ends.
  void end_of_elaboration() override {
    const sc_core::sc_time resolution = sc_core::sc_get_time_resolution();
    period_ = 1e-6 / settings_.sim.clock_mhz / resolution.to_seconds();
    if (period_ > 1 - 1e-9) return;
    throw InputError("{}: clock.mhz: a cycle at {} MHz is shorter than the time resolution, {}",
                     owner(), settings_.sim.clock_mhz, resolution.to_string());
  }
  /// Each edge is rounded by itself, so a coarse resolution does not change the rate.
  [[nodiscard]] sc_core::sc_time time_of(std::uint64_t cycles) const {
    return sc_core::sc_time::from_value(std::llround(static_cast<double>(cycles) * period_));
  }

  void obey(std::uint32_t commands, const sc_core::sc_time& delay) {
    if ((commands & reg::kAbort) != 0 && busy())
      initiator.fail({FrameStatus::kAborted, "the host aborted the frame"});
    if ((commands & (reg::kStart | reg::kAcknowledge)) != 0)
      registers.put(reg::kPending, std::uint32_t{0});
    interrupt_changed_.notify(sc_core::SC_ZERO_TIME);
    if ((commands & reg::kStart) == 0) return;
    edges_ = 0;
    registers.put(reg::kCycles, edges_);
    show({FrameStatus::kBusy, ""});
    latched_ = registers;
    initiator.begin_frame(time_of(settings_.tlm.timeout));
    start_at_ = sc_core::sc_time_stamp() + delay;
    started_.notify(sc_core::SC_ZERO_TIME);
  }

  void show(const peripheral::Fault& outcome) {
    registers.put(reg::kStatus, outcome.status);
    registers.put(reg::kErrorAddress, outcome.address);
    registers.put(reg::kErrorResponse, outcome.response);
    registers.put_message(outcome.message);
  }

  void drive_interrupt() {
    interrupt_.write(registers.get<std::uint32_t>(reg::kPending) != 0 &&
                     registers.get<std::uint32_t>(reg::kInterruptEnable) != 0);
  }

  void run() {
    while (true) {
      while (!busy()) wait(started_);
      wait_until(start_at_);
      try {
        driver_->run(latched_);
      } catch (const InputError& error) {
        initiator.fail({FrameStatus::kBadSetup, error.what()});
      }
      initiator.drain();
      wait_until(start_at_ + time_of(1));  // So that the interrupt is low between any two frames.
      const auto outcome = initiator.fault().value_or(peripheral::Fault{FrameStatus::kDone, ""});
      show(outcome);
      registers.put(reg::kPending, std::uint32_t{1});
      interrupt_changed_.notify(sc_core::SC_ZERO_TIME);
      if (initiator.fault() && outcome.status != FrameStatus::kAborted) warn(outcome.message);
    }
  }

  void wait_until(const sc_core::sc_time& time) {
    if (time > sc_core::sc_time_stamp()) wait(time - sc_core::sc_time_stamp());
  }
  /// A run also takes in the edge that ends its last cycle.
  void before_cycle() {
    has_run_ = true;
    if (initiator.fault()) return;
    if (edges_ == 0) first_edge_ = sc_core::sc_time_stamp();
    wait_until(first_edge_ + time_of(edges_));
    registers.put(reg::kCycles, edges_++);
    initiator.check_timeout();
  }

  PeripheralSettings settings_;
  sc_core::sc_out<bool>& interrupt_;
  RunContext context_;
  peripheral::VoxelPort voxels_;
  std::unique_ptr<peripheral::Driver> driver_;
  peripheral::Registers latched_;
  double period_ = 0;        ///< In units of the time resolution.
  std::uint64_t edges_ = 0;  ///< In this frame.
  bool has_run_ = false;
  sc_core::sc_time start_at_;
  sc_core::sc_time first_edge_;
  sc_core::sc_event started_;
  sc_core::sc_event interrupt_changed_;
};

PeripheralBase::PeripheralBase(const sc_core::sc_module_name& name,
                               const PeripheralSettings& settings)
    : sc_module(name) {
  settings.validate();
  core_ = std::make_unique<Core>("core", settings, interrupt);
}

PeripheralBase::~PeripheralBase() = default;

Statistics PeripheralBase::conclude() {
  return core_->conclude();
}

tlm::tlm_fw_transport_if<>& PeripheralBase::register_interface() {
  return core_->registers;
}

tlm::tlm_bw_transport_if<>& PeripheralBase::add_socket(
    sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& socket) {
  return core_->initiator.add_link(socket);
}

}  // namespace cubesim::platform
