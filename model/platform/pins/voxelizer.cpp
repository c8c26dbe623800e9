#include "platform/pins/voxelizer.hpp"

#include "cube4/machine.hpp"
#include "platform/pins/adapter.hpp"
#include "wires/field_wires.hpp"

namespace cubesim::pins {
namespace {

class VoxelizerAdapter final : public Adapter {
 public:
  VoxelizerAdapter(const std::string& unit, const Settings& given)
      : Adapter(given),
        filter_(settings().voxelizer),
        machine_("machine", simulation(),
                 {settings().voxelizer, settings().sim, settings().memory, filter_},
                 no_substitution_) {
    if (unit != cube4::kWholePipeline) {
      keep_only(unit);
      return;
    }
    leave_out("setup");
    leave_out("memory");
    expose("scanner", "in", "in");
    expose("distance_unit", "planes", "planes");
    expose("write_back", "answer", "answer");
    expose("write_back", "out", "out");
  }

 private:
  template <class... Item>
  void link_any(sim::Port& port) {
    (link_input<Item>(port, wires::field_reader<Item>), ...);
    (link_output<Item>(port, wires::field_writer<Item>), ...);
  }
  void link(sim::Port& port) override {
    link_any<cube4::ScanBox, cube4::PlaneSteps, cube4::Step, cube4::Distances, cube4::Nearest,
             cube4::Densities, cube4::Request, cube4::Answer>(port);
  }

  cube4::Filter filter_;
  cube4::Substitution no_substitution_;
  cube4::Machine machine_;
};

std::unique_ptr<Adapter> make_voxelizer_adapter(const char* unit, const Settings& settings) {
  settings.voxelizer.validate();
  return std::make_unique<VoxelizerAdapter>(unit, settings);
}

}  // namespace

VoxelizerModule::VoxelizerModule(const sc_core::sc_module_name& name, const char* unit, int lanes,
                                 const Settings& settings)
    : Module(name, make_voxelizer_adapter, unit, lanes, settings) {}

}  // namespace cubesim::pins
