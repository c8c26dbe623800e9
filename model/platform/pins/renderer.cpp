#include "platform/pins/renderer.hpp"

#include "cube4/renderer/machine.hpp"
#include "platform/pins/adapter.hpp"
#include "wires/field_wires.hpp"
#include "wires/renderer_wires.hpp"

namespace cubesim::pins {
namespace {

class RendererAdapter final : public Adapter {
 public:
  RendererAdapter(const std::string& unit, const Settings& given)
      : Adapter(given),
        machine_("machine", simulation(), settings().memory, sizeof(Voxel), nullptr),
        answer_grain_(unit == "slice_buffer" ? 1 : machine_.controller().grain()) {
    if (unit != cube4::renderer::kWholeRenderer) {
      keep_only(unit);
      return;
    }
    leave_out("controller");
    leave_out("cut_setup");
    expose("sequencer", "out", "out");
    expose(answer_grain_ > 1 ? "fetch" : "slice_buffer", "in", "in");
    expose("cut_scanner", "in", "box");
    expose("cut_distance", "planes", "planes");
  }

  void start(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section, Rows* rays) {
    job_ = {&pass, section};
    awaited_ = pass.walk(section, settings().sim.pipelines.value_or(1)).in_cubes(answer_grain_);
    machine_.start(pass, section, rays != nullptr ? *rays : no_rays_);
  }
  [[nodiscard]] bool done() const { return machine_.done(); }

 private:
  /// The pins carry only an answer's voxels. Their place follows from the order of the requests.
  wires::Reader<memory::RowItem> answer_reader(const wires::Side& side) {
    return [this, read = wires::answer_reader(side), sender = side.sender](memory::RowItem& item) {
      if (awaited_.done()) throw RunError("{} sent voxels, and the job needs no more", sender());
      item = awaited_.next();
      read(item);
    };
  }

  void link(sim::Port& port) override {
    namespace model = cube4::renderer;
    const auto in_job = [this](auto make) {
      return [this, make](const wires::Side& side) { return make(side, job_); };
    };
    // No ready signal depends on the voxels, so there is nothing to peek at.
    link_input<memory::RowItem>(
        port, [](const wires::Side&) { return [](memory::RowItem&) {}; },
        [this](const wires::Side& side) { return answer_reader(side); });
    link_output<memory::RowItem>(port, in_job(wires::request_writer));
    link_input<model::Window>(port, in_job(wires::window_reader));
    link_output<model::Window>(port, in_job(wires::window_writer));
    link_input<model::Samples>(port, in_job(wires::samples_reader));
    link_output<model::Samples>(port, in_job(wires::samples_writer));
    link_input<model::Colours>(port, in_job(wires::colours_reader));
    link_output<model::Colours>(port, wires::colours_writer);
    link_input<cube4::ScanBox>(port, wires::field_reader<cube4::ScanBox>);
    link_input<cube4::PlaneSteps>(port, wires::field_reader<cube4::PlaneSteps>);
    link_input<cube4::Distances>(port, wires::field_reader<cube4::Distances>);
  }
  void drop_job() override {
    job_ = {};
    awaited_ = {};
  }

  cube4::renderer::Machine machine_;
  int answer_grain_;
  wires::RendererJob job_;
  memory::RowWalk awaited_;
  Rows no_rays_;  ///< For a compositor that is left out.
};

std::unique_ptr<Adapter> make_renderer_adapter(const char* unit, const Settings& settings) {
  Settings own = settings;
  if (std::string_view(unit) == "fetch") own.memory.layout = "mini-blocks";
  return std::make_unique<RendererAdapter>(unit, own);
}

}  // namespace

RendererModule::RendererModule(const sc_core::sc_module_name& name, const char* unit, int lanes,
                               const Settings& settings)
    : Module(name, make_renderer_adapter, unit, lanes, settings) {}

void RendererModule::start(const cube4::renderer::Pass& pass,
                           const cube4::renderer::Strip& section) {
  start(pass, section, nullptr);
}

void RendererModule::start(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section,
                           Rows* rays) {
  if (!pass.has_voxels())
    throw InputError("{}: the pass's volume is an outline, with no voxels", name());
  if (pass.layers.size() > 1)
    throw InputError("{}: the scene has a mesh, for which there are no pins", name());
  begin([this, &pass, section, rays] {
    static_cast<RendererAdapter&>(adapter()).start(pass, section, rays);
  });
}

bool CompositingModule::done() const {
  return !job_waits() && static_cast<RendererAdapter&>(adapter()).done();
}

}  // namespace cubesim::pins
