#include "platform/pins/cube3.hpp"

#include <optional>

#include "cube3/machine.hpp"
#include "platform/pins/adapter.hpp"
#include "wires/cube3_wires.hpp"

namespace cubesim::pins {
namespace {

class Cube3Adapter final : public Adapter {
 public:
  Cube3Adapter(const std::string& unit, const Settings& given)
      : Adapter(given),
        machine_("machine", simulation(), {settings().cube3, settings().sim, settings().memory, {}},
                 no_substitution_) {
    if (!unit.starts_with(cube3::kWholeMachine)) {
      keep_only(unit);
      return;
    }
    leave_out("host");
    expose("cone", "out", "out");
    if (unit == cube3::kWholeMachine) return;
    expose("sequencer", "out", "request");
    expose("cfb", "in", "in");
  }

  void start(const cube3::Pass& pass) {
    current_.pass = &pass;
    machine_.start(pass, unused_.emplace(pass.base_plane()));
  }

 private:
  template <class... Item>
  void link_any(sim::Port& port) {
    (link_input<Item>(port,
                      [this](const wires::Side& side) {
                        return wires::Cube3Wires<Item>::reader(side, current_);
                      }),
     ...);
    (link_output<Item>(port,
                       [this](const wires::Side& side) {
                         return wires::Cube3Wires<Item>::writer(side, current_);
                       }),
     ...);
  }
  void link(sim::Port& port) override {
    link_any<cube3::BeamRequest, cube3::Beam, cube3::AlignedBeam, cube3::Neighbourhood,
             cube3::Samples, cube3::Leaves, cube3::Pixel>(port);
  }
  void drop_job() override { current_ = {}; }

  cube3::Substitution no_substitution_;
  cube3::Machine machine_;
  wires::CurrentPass current_;
  std::optional<cube::BasePlane> unused_;  ///< The host's, which is left out.
};

std::unique_ptr<Adapter> make_cube3_adapter(const char* unit, const Settings& settings) {
  Settings own = settings;
  if (std::string_view(unit) == "fast_bus") own.cube3.bus_mhz.reset();
  return std::make_unique<Cube3Adapter>(unit, own);
}

}  // namespace

Cube3Module::Cube3Module(const sc_core::sc_module_name& name, const char* unit, int lanes,
                         const Settings& settings)
    : Module(name, make_cube3_adapter, unit, lanes, settings) {}

void Cube3Module::start(const cube3::Pass& pass) {
  if (!pass.has_voxels())
    throw InputError("{}: the pass's volume is an outline, with no voxels", name());
  begin([this, &pass] { static_cast<Cube3Adapter&>(adapter()).start(pass); });
}

}  // namespace cubesim::pins
