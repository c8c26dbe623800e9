// Each module with pins beside its Verilog, on the traffic of a whole machine with random stalls.
#include <set>

#include "cosim/cube3_rtl.hpp"
#include "cosim/renderer_bench.hpp"
#include "cosim/renderer_rtl.hpp"
#include "cosim/rtl_unit.hpp"
#include "cosim/voxelizer_rtl.hpp"
#include "cube3/machine.hpp"
#include "cube3/renderer.hpp"
#include "cube4/renderer/renderer.hpp"
#include "platform/pins.hpp"

namespace cubesim::pins {
namespace {

/// Gives a module the inputs that the Verilog has in each cycle, and requires the same outputs.
/// The Verilog ticks as a cycle begins, and the module's sc_clock rises half a cycle later.
class LockstepChecker final : public sc_core::sc_module {
 public:
  using Words = std::vector<std::uint32_t>;

  LockstepChecker(const sc_core::sc_module_name& name, std::unique_ptr<Module> module,
                  cosim::RtlUnit& rtl, tb::Record& record)
      : sc_module(name),
        module_(std::move(module)),
        record_(record),
        period_(sc_core::sc_time::from_value(rtl.clock().period())),
        clock_("clock", period_, 0.5, period_ / 2) {
    module_->clk_i(clock_);
    for (Pin* pin : module_->pins()) {
      pin->leave_open();
      if (pin != &module_->rst_ni)
        ports_.push_back({pin, rtl.verilog().wires_of_slices(pin->port().basename(), 1), {}});
    }
    module_->rst_ni.tie({1, 0});
    rtl.count.emplace_back([this] { sample(); });
    SC_THREAD(compare);
  }

  /// As the Verilog's start pulse does, a job takes effect at the edge that ends the present cycle.
  void start(std::function<void()> job) {
    sc_core::sc_time_stamp() == sc_core::SC_ZERO_TIME ? job() : void(job_ = std::move(job));
  }

 private:
  SC_HAS_PROCESS(LockstepChecker);
  struct Port {
    Pin* pin;
    std::vector<cosim::Wire> slices;
    Words words;
  };

  void sample() {
    static const std::set<std::string> whole_in_each_slice = {
        "scanline",  "ray",    "slice",  "behind", "at",      "length", "start",
        "step_lane", "step_x", "step_y", "step_z", "columns", "access", "move"};
    for (auto& [pin, slices, words] : ports_) {
      const std::string name = pin->port().basename();
      const bool spread =
          pin->bits > 1 && !whole_in_each_slice.contains(name.substr(0, name.size() - 2));
      const int each = spread ? pin->bits / static_cast<int>(slices.size()) : pin->bits;
      words.assign(pin->words.size(), 0);
      for (int bit = 0; bit < pin->bits; ++bit)
        words[bit / 32] |= (spread ? slices[bit / each] : slices.back()).get(bit % each)
                           << bit % 32;
      pin->tie(words);
    }
  }

  [[nodiscard]] bool is_high(const std::string& name) const {
    return std::ranges::any_of(ports_, [&](const Port& port) {
      return port.pin->port().basename() == name && port.pin->words[0] != 0;
    });
  }

  /// Whether an output means something in this cycle.
  [[nodiscard]] bool counts(const std::string& name) const {
    static const std::set<std::string> of_request = {"plane_o",  "slice_o", "row_o",
                                                     "column_o", "count_o", "ends_plane_o"};
    // In lanes that show nothing, the Verilog leaves these as they fall. The next unit's test uses
    // them.
    static const std::set<std::string> unmasked = {"weight_x_o", "weight_y_o", "own_o", "beside_o",
                                                   "ahead_o"};
    if (name.ends_with("_ready_o") || name.ends_with("_valid_o")) return true;
    if (unmasked.contains(name) || (name == "behind_o" && slice_buffer_)) return false;
    return is_high(with_controller_ && of_request.contains(name) ? "request_valid_o"
                                                                 : "out_valid_o");
  }

  void compare() {
    const auto has = [&](const std::string& name) {
      return std::ranges::any_of(
          ports_, [&](const Port& port) { return port.pin->port().basename() == name; });
    };
    slice_buffer_ = has("own_o");
    with_controller_ = has("request_valid_o");
    wait(period_ / 4);
    for (int cycle = 0;; ++cycle) {
      for (const auto& [pin, slices, words] : ports_) {
        const std::string name = pin->port().basename();
        if (pin->is_input || !counts(name) || pin->words == words) continue;
        record_.texts.try_emplace(
            "difference", fmt::format("cycle {}, {}: {:x}, and the Verilog {:x}", cycle, name,
                                      fmt::join(pin->words, " "), fmt::join(words, " ")));
      }
      const bool moves = (is_high("out_valid_o") && is_high("out_ready_i")) ||
                         (is_high("in_valid_i") && is_high("in_ready_o"));
      record_.numbers["transfers"] = {transfers_ += moves ? 1 : 0};
      wait(period_ / 2);
      if (job_) std::exchange(job_, nullptr)();
      wait(period_ / 2);
    }
  }

  std::unique_ptr<Module> module_;
  tb::Record& record_;
  sc_core::sc_time period_;
  sc_core::sc_clock clock_;
  std::vector<Port> ports_;
  std::function<void()> job_;
  bool slice_buffer_ = false;
  bool with_controller_ = false;
  double transfers_ = 0;
};

Settings pin_settings(const study::Settings& all) {
  Settings settings{all.sim, all.memory, all.cube3, all.voxelizer};
  settings.memory.timing = memory::Settings().timing;
  return settings;
}

/// Has `substitution` put a Kind beside the Verilog that it makes. `follow` hands the jobs on.
template <class Kind, class Substitution, class Follow>
void add_checker(Substitution& substitution, const study::Settings& settings, tb::Record& record,
                 Follow follow) {
  substitution.make = [make = substitution.make, &settings, &record, follow,
                       checker = std::shared_ptr<LockstepChecker>()](const std::string& name,
                                                                     auto& socket) mutable {
    auto rtl = make(name, socket);
    if (!rtl) return rtl;
    auto module = std::make_unique<Kind>("pins", pin_settings(settings));
    Kind& pins = *module;
    checker = std::make_shared<LockstepChecker>("checker", std::move(module),
                                                dynamic_cast<cosim::RtlUnit&>(*rtl), record);
    follow(socket, *checker, pins);
    return rtl;
  };
}

void require_agreement(const tb::Record& record) {
  CHECK(record.texts.empty());
  for (const auto& [name, text] : record.texts) FAIL_CHECK(text);
  CHECK(record["transfers"] > 0);
}

template <class Kind>
void check_cube3_in_lockstep(const std::string& unit, tb::Random& random,
                             const std::string& more = "") {
  const Volume volume = cosim::random_noise(random, 13);
  const std::string how = cosim::random_cube3_run(random) + "pipelines=8 " + more;
  CAPTURE(unit, volume.size.x, volume.size.y, volume.size.z, how);
  require_agreement(tb::isolated([&](tb::Record& record) {
    const study::Settings settings = tb::settings_with(how, unit);
    const cube3::MachineSettings machine{
        settings.cube3, settings.sim, settings.memory, {volume.size}};
    auto substitution = cosim::cube3_substitution(settings.rtl_choice(), machine, 13);
    add_checker<Kind>(substitution, settings, record,
                      [](cube3::Socket& socket, LockstepChecker& checker, Kind& pins) {
                        socket.starts.emplace_back([&](const cube3::Pass& pass) {
                          checker.start([&] { pins.start(pass); });
                        });
                      });
    const RunContext context;
    cube3::make_renderer(settings.cube3, cube3::make_systemc_engine(machine, substitution, context))
        ->draw(Scene(volume, settings.scene), context);
  }));
}

template <class Kind>
void check_voxelizer_in_lockstep(const std::string& unit, tb::Random& random,
                                 const std::string& more = "") {
  const Mesh mesh = tb::awkward_mesh(random, 3, 8);
  const std::string how = cosim::random_voxelizer_run(random) + "pipelines=4 " + more;
  CAPTURE(unit, how);
  require_agreement(tb::isolated([&](tb::Record& record) {
    const study::Settings settings = tb::settings_with(how, unit);
    const cube4::Filter filter(settings.voxelizer);
    const cube4::MachineSettings machine{settings.voxelizer, settings.sim, settings.memory, filter};
    auto substitution = cosim::voxelizer_substitution(settings.rtl_choice(), machine);
    add_checker<Kind>(substitution, settings, record, [](auto&, auto&, auto&) {});
    const RunContext context;
    DensityVolume volume = tb::unit_grid(glm::ivec3(9));
    cube4::make_systemc_engine(machine, substitution, context)
        ->run({mesh, volume, filter, 0}, [](double) {});
  }));
}

template <class Kind>
void check_renderer_in_lockstep(const std::string& unit, tb::Random& random,
                                const std::string& more = "") {
  namespace model = cube4::renderer;
  const Volume volume = cosim::random_noise(random, 10);
  const std::string how = cosim::random_renderer_run(random) + more;
  CAPTURE(unit, volume.size.x, volume.size.y, volume.size.z, how);
  require_agreement(tb::isolated([&](tb::Record& record) {
    const study::Settings settings = tb::settings_with(how, unit);
    const model::MachineSettings machine{settings.sim, settings.memory, {volume.size}, nullptr};
    auto substitution = cosim::renderer_substitution(settings.rtl_choice(), machine);
    Rows rays;
    add_checker<Kind>(
        substitution, settings, record,
        [&](model::Socket& socket, LockstepChecker& checker, Kind& pins) {
          socket.job_starts.emplace_back([&](const model::Pass& pass, const model::Strip& section) {
            if (rays.stride() == 0) rays = Rows(4 * pass.rays.y, pass.rays.x);
            checker.start([&, section] {
              if constexpr (std::derived_from<Kind, CompositingModule>) {
                pins.start(pass, section, rays);
              } else {
                pins.start(pass, section);
              }
            });
          });
        });
    const RunContext context;
    const Scene scene(volume, settings.scene);
    const model::Pass pass(scene);
    Rows expected(4 * pass.rays.y, pass.rays.x);
    const auto engine = model::make_systemc_engine(machine, context, substitution);
    engine->project(pass, expected, [](double) {});
    if (!std::derived_from<Kind, CompositingModule>) return;
    for (int row = 0; row < 4 * pass.rays.y; ++row) {
      if (!std::equal(rays[row], rays[row] + pass.rays.x, expected[row]))
        record.texts["rays"] = fmt::format("row {} of the rays differs", row);
    }
  }));
}

TEST_CASE("pins: Cube-3's units have their Verilog's signals in every cycle") {
  tb::Random random(GENERATE(range(0, 6)));
  check_cube3_in_lockstep<Sequencer<8>>("sequencer", random);
  check_cube3_in_lockstep<Cfb<8>>("cfb", random);
  check_cube3_in_lockstep<FastBus<8>>("fast_bus", random, "bus.mhz=100");
  check_cube3_in_lockstep<SkewedBuffer<8>>("skewed_buffer", random);
  check_cube3_in_lockstep<Trilin<8>>("trilin", random);
  check_cube3_in_lockstep<AbcShader<8>>("abc_shader", random);
  check_cube3_in_lockstep<Cone<8>>("cone", random);
}

TEST_CASE("pins: the voxelizer's units have their Verilog's signals in every cycle") {
  tb::Random random(GENERATE(range(0, 4)));
  check_voxelizer_in_lockstep<Scanner<4>>("scanner", random);
  check_voxelizer_in_lockstep<DistanceUnit<4>>("distance_unit", random);
  check_voxelizer_in_lockstep<Region<4>>("region", random);
  check_voxelizer_in_lockstep<DensityLut<4>>("density_lut", random);
  check_voxelizer_in_lockstep<WriteBack<4>>("write_back", random);
}

TEST_CASE("pins: the renderer's units have their Verilog's signals in every cycle") {
  tb::Random random(GENERATE(range(0, 6)));
  check_renderer_in_lockstep<BoxSequencer<3>>("sequencer", random);
  check_renderer_in_lockstep<Fetch<3>>("fetch", random, "memory.layout=mini-blocks");
  check_renderer_in_lockstep<SliceBuffer<3>>("slice_buffer", random);
  check_renderer_in_lockstep<Interpolator<3>>("interpolator", random);
  check_renderer_in_lockstep<Shader<3>>("shader", random);
  check_renderer_in_lockstep<CutFilter<3>>("cut_filter", random);
  check_renderer_in_lockstep<Compositor<3>>("compositor", random);
}

TEST_CASE("pins: the tops have their Verilog's signals in every cycle") {
  const cosim::UseModule top(cosim::covered_renderer());
  tb::Random random(GENERATE(range(0, 10)));
  check_cube3_in_lockstep<Cube3<8>>("", random, "engine=rtl memory.timing=ideal");
  check_cube3_in_lockstep<Cube3WithController<8>>("", random, "engine=rtl memory.timing=pc133");
  check_voxelizer_in_lockstep<Voxelizer<4>>("", random, "engine=rtl");
  check_renderer_in_lockstep<Renderer<3>>("", random, "engine=rtl");
}

}  // namespace
}  // namespace cubesim::pins
