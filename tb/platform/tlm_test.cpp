// The yardstick is the fast path, on a volume of its own.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cstring>

#include "base/error.hpp"
#include "platform/tlm_bench.hpp"
#include "support/meshes.hpp"
#include "support/scenes.hpp"

namespace cubesim::tb::tlm_bench {
namespace {

using platform::FrameStatus;

// None is aligned, so that voxels and doubles straddle bursts.
constexpr std::uint64_t kVolumeAt = 0x1003;
constexpr std::uint64_t kImageAt = 0xc0005;
constexpr std::uint64_t kMeshAt = 0xe0001;
constexpr std::size_t kImageBytes = 3 * 24 * 24;
constexpr const char* kSmallImage = " image.size=24 ";

void load(Board& board, const Volume& volume) {
  std::memcpy(&board.store.bytes[kVolumeAt], volume.voxels.data(), 2 * volume.voxels.size());
  board.write(reg::kVolumeAddress, kVolumeAt);
  board.write(reg::kImageAddress, kImageAt);
  board.write(reg::kSize, volume.size);
  board.write(reg::kSpacing, volume.spacing);
  board.write(reg::kRange, volume.range);
}

void load(Board& board, const Mesh& mesh, const DensityVolume& volume) {
  std::ranges::copy(volume.voxels.span(), &board.store.bytes[kVolumeAt]);
  for (std::size_t at = 0; at < mesh.triangles.size(); ++at) {
    const Triangle triangle = mesh.triangle(at);
    std::memcpy(&board.store.bytes[kMeshAt + at * sizeof triangle], &triangle, sizeof triangle);
  }
  board.write(reg::kVolumeAddress, kVolumeAt);
  board.write(reg::kMeshAddress, kMeshAt);
  board.write(reg::kTriangles, static_cast<std::uint32_t>(mesh.triangles.size()));
  board.write(reg::kSize, volume.size);
}

Numbers stored(const Board& board, std::uint64_t address, std::size_t bytes) {
  return {&board.store.bytes[address], &board.store.bytes[address + bytes]};
}

/// The picture is under NAME.
void draw(Board& board, Record& record, const std::string& name,
          const std::function<void()>& meanwhile = {}) {
  std::fill_n(&board.store.bytes[kImageAt], kImageBytes, 7);
  board.frame(record, name, meanwhile);
  record.numbers[name] = stored(board, kImageAt, kImageBytes);
}

Numbers picture(const Volume& volume, const std::string& assignments) {
  const Image image = render(volume, assignments);
  REQUIRE(std::ranges::max(image.rgb) > 0);
  return {image.rgb.begin(), image.rgb.end()};
}

FrameStatus status(const Record& record, const std::string& frame) {
  return static_cast<FrameStatus>(static_cast<int>(record[frame + ".status"]));
}

std::string random_sockets(Random& random) {
  std::string how = random.chance(0.25) ? " tlm.transport=blocking" : "";
  how += fmt::format(" tlm.sockets={}", random.pick({1, 1, 2, 3}));
  how += fmt::format(" tlm.outstanding={}", random.pick({1, 4, 32}));
  how += fmt::format(" tlm.burst_bytes={}", random.pick({4, 16, 64}));
  return how + fmt::format(" tlm.whole_bursts={} ", random.chance(0.3));
}

DensityVolume faint_scan(glm::ivec3 size, Random& random) {
  DensityVolume scan = unit_grid(size);
  for (std::uint8_t& voxel : scan.voxels.span()) voxel = random.pick({0, random.between(0, 255)});
  return scan;
}

}  // namespace

TEST_CASE("a peripheral renders the fast path's picture, and in its cycles if memory is instant") {
  const int seed = GENERATE(range(0, 16));
  Random random(seed);
  const bool cube3 = seed % 2 == 0;
  const glm::ivec3 size{random.between(3, 14), random.between(3, 14), random.between(3, 14)};
  const Volume volume = noise(size, seed, {1, random.pick({1.0, 1.7}), 1});
  std::string how = random_view(random) + kSmallImage;
  how += cube3 ? "arch=cube3" : "arch=cube4 view.fov=0";
  how += fmt::format(" pipelines={}", random.pick({1, 3, 4, 16}));
  how += random.pick({"", " render.projection=xray", " transfer.gradient=edges"});
  how += cube3 ? random.pick({"", " buffers.count=2", " bus.cycles_per_beam=2"})
               : random.pick({"", " sections.width=4", " cut.hither=0.3"});
  const std::string sockets = random_sockets(random);
  INFO(how << sockets);

  const Record ideal = simulate(volume, how);
  const Record found = on_board(how + sockets, [&](Board& board, Record& record) {
    load(board, volume);
    draw(board, record, "instant");
    record.add(board.device.conclude());
    draw(board, record, "again");
    board.store.longest_ns = 40;
    draw(board, record, "slow");
  });
  const double latency = cube3 ? 2 * ideal["base_planes"] : 0;
  CHECK(found["instant.cycles"] == ideal["cycles"] + latency);
  CHECK(found["instant.ns"] == 10 * found["instant.cycles"]);
  CHECK(found["cycles"] == found["instant.cycles"]);
  CHECK(found["again.cycles"] == found["instant.cycles"]);
  CHECK(found["slow.cycles"] > found["instant.cycles"]);
  for (const char* frame : {"instant", "again", "slow"}) {
    CHECK(status(found, frame) == FrameStatus::kDone);
    CHECK(found.numbers.at(frame) == ideal.numbers.at("image"));
  }
}

// The triangles overlap, so a read that overtook a write would lose a maximum.
TEST_CASE("a peripheral voxelizes into what the memory holds, whatever order it answers in") {
  const int seed = GENERATE(range(0, 8));
  Random random(seed);
  const Mesh mesh = awkward_mesh(random, 12, 12);
  const DensityVolume scan = faint_scan({random.between(9, 14), 12, 11}, random);
  const std::string how =
      fmt::format("pipelines={} voxelizer.memory_latency={} voxelizer.width=1.5 ",
                  random.pick({1, 4, 8}), random.pick({3, 8, 20}));
  const std::string sockets = random_sockets(random);
  INFO(how << sockets);

  const Record ideal = isolated([&](Record& record) {
    study::Settings settings = settings_with(how);
    const study::Voxelization made = study::voxelize(mesh, scan.copy(), settings, {});
    record.add(made.stats);
    record.numbers["volume"] = voxels_of(made);
  });
  const Record found =
      on_board("arch=voxelizer " + how + sockets, [&](Board& board, Record& record) {
        for (const char* frame : {"instant", "slow"}) {
          load(board, mesh, scan);
          board.frame(record, frame);
          record.numbers[frame] = stored(board, kVolumeAt, scan.voxels.size());
          board.store.longest_ns = 200;
        }
      });
  CHECK(ideal["voxels.written"] > 0);
  CHECK(found["instant.cycles"] == ideal["cycles"] + 2);
  CHECK(found["slow.cycles"] > found["instant.cycles"]);
  CHECK(found.numbers.at("instant") == ideal.numbers.at("volume"));
  CHECK(found.numbers.at("slow") == ideal.numbers.at("volume"));
}

TEST_CASE("a peripheral hides latency with outstanding requests, and takes every kind of answer") {
  const Volume volume = noise({8, 8, 8}, 1);
  const std::string how = std::string("arch=cube4 pipelines=4 ") + kSmallImage;
  const auto run = [&](const std::string& sockets) {
    return on_board(how + sockets, [&](Board& board, Record& record) {
      load(board, volume);
      draw(board, record, "instant");
      board.store.fixed_ns = 100;
      draw(board, record, "late");
      board.store.fixed_ns = 0;
      board.store.longest_ns = 50;
      draw(board, record, "random");
    });
  };
  const Record many = run("tlm.outstanding=16");
  CHECK(many["late.cycles"] == many["instant.cycles"] + 10);
  CHECK(many["outstanding"] == 16);
  for (const char* name : {"way 0", "way 1", "way 2", "way 3", "way 4", "overtaken"})
    CHECK(many[name] > 0);
  CHECK(many.numbers.at("random") == picture(volume, how));

  // Of the 128 partial beams, 16 straddle two bursts. Each transaction then takes its ten cycles
  // alone.
  for (const char* one : {"tlm.outstanding=1", "tlm.transport=blocking"})
    CHECK(run(one)["late.cycles"] == many["instant.cycles"] + (128 + 16) * 10 - 127);
}

TEST_CASE("a peripheral draws the voxels that its transactions bring, and no others") {
  const std::string how = GENERATE("arch=cube3", "arch=cube4") + std::string(" pipelines=4") +
                          kSmallImage + "view.azimuth=" + GENERATE("20", "80");
  const Volume first = noise({9, 8, 7}, 1);
  const Volume second = volume_of(first.size, [](glm::dvec3 at) { return 900 * at.x * at.y; });
  const char* ramp = "transfer.function=[[0,1,0,0,0],[65535,0,1,1,0.5]]";
  const Record found = on_board(how, [&](Board& board, Record& record) {
    load(board, first);
    draw(board, record, "first");
    board.store.shown = board.store.bytes;
    load(board, second);
    draw(board, record, "stale");
    board.store.shown.clear();
    draw(board, record, "second");
    board.store.blind = true;
    draw(board, record, "blind");
    board.set_parameters(ramp);
    draw(board, record, "ramp");
  });
  CHECK(found.numbers.at("first") == picture(first, how));
  CHECK(found.numbers.at("second") == picture(second, how));
  CHECK(found.numbers.at("ramp") == picture(second, how + " " + ramp));
  CHECK(status(found, "blind") == FrameStatus::kBadSetup);
  CHECK_THAT(found.texts.at("blind.message"), Catch::StartsWith("transfer.function: it is fitted"));

  // Debug transport showed the first volume, which can decide the transfer function only.
  study::Settings mixed = settings_with("engine=functional " + how);
  mixed.scene.transfer.resolve(first);
  const std::string fitted = params::to_toml(mixed.scene.transfer.function.points);
  std::string assignment = " transfer.function=";
  std::ranges::copy_if(fitted, std::back_inserter(assignment),
                       [](unsigned char letter) { return std::isspace(letter) == 0; });
  CHECK(found.numbers.at("stale") == picture(second, how + assignment));
}

TEST_CASE("a fault ends a peripheral's frame with a status, and the next frame is right") {
  const std::string arch = GENERATE("cube3", "cube4", "voxelizer");
  const std::string transport = GENERATE("four-phase", "blocking");
  const std::string how = std::string(" pipelines=4 view.azimuth=30") + kSmallImage;
  const bool renders = arch != "voxelizer";
  Random random(1);
  const Volume volume = noise({10, 9, 8}, 1);
  const Mesh mesh = awkward_mesh(random, 6, 9);
  const DensityVolume scan = unit_grid(volume.size);
  INFO(arch << " " << transport);

  const Record found = on_board(
      "arch=" + arch + " tlm.timeout=500 tlm.transport=" + transport + how,
      [&](Board& board, Record& record) {
        Store& store = board.store;
        const auto frame = [&](const std::string& name, const std::function<void()>& meanwhile) {
          renders ? load(board, volume) : load(board, mesh, scan);
          draw(board, record, name, meanwhile);
          if (!renders) record.numbers[name] = stored(board, kVolumeAt, scan.voxels.size());
        };
        const auto instant_frame = [&](const std::string& name) {
          store.longest_ns = 0;
          frame(name, {});
          store.longest_ns = 60;
        };
        instant_frame("clean");
        const std::int64_t all = store.transactions;
        for (const auto& [name, at] :
             {std::pair("first", 0L), {"mid", all / 2}, {"last", all - 1}}) {
          store.failing = store.transactions + at;
          frame(name, {});
          insist(store.transactions <= store.failing + 33, "nothing starts after an error");
          insist(board.read<std::uint64_t>(reg::kErrorAddress) == store.failed_at, "its address");
          insist(board.read<int>(reg::kErrorResponse) == tlm::TLM_ADDRESS_ERROR_RESPONSE, "kind");
          instant_frame(std::string("after ") + name);
        }
        frame("abort", [&] {
          sc_core::wait(905, sc_core::SC_NS);
          board.write(reg::kControl, reg::kAbort);
        });
        instant_frame("after abort");
        frame("silence", [&] {
          sc_core::wait(905, sc_core::SC_NS);
          store.silent = true;
        });
        store.silent = false;
        sc_core::wait(100, sc_core::SC_US);
        instant_frame("after silence");
      });
  for (const char* frame : {"first", "mid", "last"}) {
    CHECK(status(found, frame) == FrameStatus::kMemoryError);
    CHECK_THAT(found.texts.at(frame + std::string(".message")),
               Catch::EndsWith("TLM_ADDRESS_ERROR_RESPONSE"));
  }
  CHECK(found["mid.cycles"] > found["first.cycles"]);
  CHECK(found["mid.cycles"] < found["last.cycles"]);
  if (renders) CHECK(found.numbers.at("mid") == Numbers(kImageBytes, 7));
  CHECK(status(found, "abort") == FrameStatus::kAborted);
  CHECK(found["abort.ns"] < 4000);
  CHECK(status(found, "silence") == FrameStatus::kTimeout);
  CHECK(found["silence.ns"] == Approx(905 + 5000).margin(600));

  const Numbers right =
      renders ? picture(volume, "arch=" + arch + how) : voxels_of(voxelize(mesh, how, scan.copy()));
  for (const char* fault : {"first", "mid", "last", "abort", "silence"}) {
    const std::string frame = std::string("after ") + fault;
    CHECK(status(found, frame) == FrameStatus::kDone);
    CHECK(found.texts.at(frame + ".message").empty());
    CHECK(found[frame + ".cycles"] == found["clean.cycles"]);
    CHECK(found.numbers.at(frame) == right);
  }
}

TEST_CASE("peripherals run side by side, at any time resolution") {
  const auto [resolution, unit] =
      GENERATE(std::pair(1, sc_core::SC_FS), std::pair(1, sc_core::SC_NS));
  const Volume volume = noise({9, 8, 7}, 1);
  const std::string how = std::string(" pipelines=4 view.elevation=40") + kSmallImage;
  const std::array<std::string, 3> machines = {"arch=cube3 clock.mhz=133 bus.mhz=90" + how,
                                               "arch=cube4 clock.mhz=133" + how,
                                               "arch=cube4 clock.mhz=1000" + how};
  const Record found = isolated([&, resolution = resolution, unit = unit](Record& record) {
    sc_core::sc_set_time_resolution(resolution, unit);
    std::deque<Board> boards;
    for (const std::string& machine : machines) {
      boards.emplace_back(sc_core::sc_gen_unique_name("board"), peripheral_with(machine),
                          [&](Board& board) {
                            load(board, volume);
                            draw(board, record, machine);
                          });
    }
    for (int slice = 0; slice < 100; ++slice) sc_core::sc_start(77, sc_core::SC_NS);
  });
  for (const std::string& machine : machines) {
    const Record ideal = simulate(volume, machine);
    const double cycles = found[machine + ".cycles"];
    CHECK(found.numbers.at(machine) == ideal.numbers.at("image"));
    // Two more cycles can meet the edges of a bus's own clock differently.
    CHECK(std::abs(cycles - ideal["cycles"] - (machine == machines[0] ? 2 : 0)) <=
          (machine == machines[0] ? 1 : 0));
    CHECK(found[machine + ".ns"] ==
          Approx(cycles * 1000 / peripheral_with(machine).sim.clock_mhz).margin(0.5));
  }
}

TEST_CASE("a peripheral refuses a resolution that cannot show its cycles") {
  const auto run = [](Record&) {
    sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
    const Board board("board", peripheral_with("arch=cube4 clock.mhz=2000"), [](Board&) {});
    sc_core::sc_start();
  };
  CHECK_THROWS_WITH(isolated(run), Catch::Contains("board.device: clock.mhz"));
}

TEST_CASE("a peripheral's registers are a base-protocol target") {
  const Record found = on_board("arch=cube4", [](Board& board, Record& record) {
    const auto note = [&](const char* name, auto... values) {
      record.numbers[name] = {static_cast<double>(values)...};
    };
    using Word = std::uint32_t;
    note("reset", board.read<Word>(reg::kArchitecture), board.read<Word>(reg::kStatus),
         board.read<double>(reg::kSpacing + 16), board.read<double>(reg::kRange + 8));
    note("refused", board.write(reg::kStatus, Word{1}), board.write(reg::kMessage, Word{1}),
         board.write(0x100, Word{1}), board.write(reg::kEnd - 2, Word{0x01010101}),
         board.write(~std::uint64_t{0}, Word{1}), board.write(reg::kControl, Word{8}),
         board.read<std::uint8_t>(reg::kEnd - 2));

    std::array<unsigned char, 8> data = {1, 2, 3, 4, 5, 6, 7, 8};
    std::array<unsigned char, 2> enables = {TLM_BYTE_DISABLED, TLM_BYTE_ENABLED};
    Payload payload;
    Board::fill(payload, tlm::TLM_WRITE_COMMAND, reg::kSize, data.data(), 8);
    payload.set_streaming_width(4);
    payload.set_dmi_allowed(true);
    board.send(payload);
    note("streamed", board.read<Word>(reg::kSize), board.read<Word>(reg::kSize + 4),
         payload.is_dmi_allowed());
    Board::fill(payload, tlm::TLM_WRITE_COMMAND, reg::kSize, data.data(), 4);
    payload.set_byte_enable_ptr(enables.data());
    payload.set_byte_enable_length(2);
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_time delay;
    const tlm::tlm_sync_enum sync = board.socket->nb_transport_fw(payload, phase, delay);
    note("enabled", sync, payload.get_response_status(), board.read<Word>(reg::kSize));
    payload.set_read();
    data = {};
    board.send(payload);
    note("read", data[0], data[1], data[2], data[3]);

    tlm::tlm_dmi dmi;
    note("dmi", board.socket->get_direct_mem_ptr(payload, dmi));
    const auto debug = [&](tlm::tlm_command command, std::uint64_t offset) {
      Payload own;
      Board::fill(own, command, offset, data.data(), 8);
      return board.socket->transport_dbg(own);
    };
    data = {1};
    const unsigned to_control = debug(tlm::TLM_WRITE_COMMAND, reg::kControl);
    const unsigned to_mesh = debug(tlm::TLM_WRITE_COMMAND, reg::kMeshAddress);
    note("debug", to_control, to_mesh, debug(tlm::TLM_READ_COMMAND, reg::kEnd - 3),
         board.read<Word>(reg::kStatus), board.read<Word>(reg::kMeshAddress));
  });
  const double unmapped = tlm::TLM_ADDRESS_ERROR_RESPONSE;
  const double read_only = tlm::TLM_COMMAND_ERROR_RESPONSE;
  CHECK(found.numbers.at("reset") == Numbers{1, 0, 1, 65535});
  CHECK(found.numbers.at("refused") == Numbers{read_only, read_only, unmapped, unmapped, unmapped,
                                               tlm::TLM_GENERIC_ERROR_RESPONSE, 0});
  CHECK(found.numbers.at("streamed") == Numbers{0x08070605, 0, 0});
  CHECK(found.numbers.at("enabled") ==
        Numbers{tlm::TLM_COMPLETED, tlm::TLM_OK_RESPONSE, 0x04070205});
  CHECK(found.numbers.at("read") == Numbers{0, 2, 0, 4});
  CHECK(found["dmi"] == 0);
  CHECK(found.numbers.at("debug") == Numbers{0, 8, 3, 0, 1});
}

TEST_CASE("a peripheral latches its registers at the start, and holds its interrupt") {
  const Volume volume = noise({8, 8, 8}, 1);
  const std::string how = std::string("arch=cube4") + kSmallImage;
  const Record found = on_board(how, [&](Board& board, Record& record) {
    const auto note_interrupt = [&] {
      sc_core::wait(1, sc_core::SC_NS);
      record.numbers["interrupt"].push_back(board.interrupt.read() ? 1 : 0);
    };
    load(board, volume);
    board.set_parameters("[view]\nazimuth = 50\n");
    draw(board, record, "turned", [&] {
      board.write(reg::kSize, glm::ivec3(4));
      board.set_parameters("");
      record.numbers["busy"] = {static_cast<double>(board.read<int>(reg::kStatus)),
                                static_cast<double>(board.write(reg::kControl, reg::kStart))};
    });
    note_interrupt();
    board.write(reg::kInterruptEnable, 0);
    note_interrupt();
    board.write(reg::kInterruptEnable, 1);
    note_interrupt();
    board.write(reg::kControl, reg::kAcknowledge);
    note_interrupt();
    load(board, volume);
    draw(board, record, "straight");

    const double start = now_ns();
    board.write(reg::kControl, reg::kStart, sc_time(333, sc_core::SC_NS));
    sc_core::wait(board.interrupt.posedge_event());
    record.numbers["ahead"] = {now_ns() - start};
  });
  CHECK(found.numbers.at("turned") == picture(volume, how + "view.azimuth=50"));
  CHECK(found.numbers.at("straight") == picture(volume, how));
  CHECK(found.numbers.at("busy") == Numbers{1, tlm::TLM_GENERIC_ERROR_RESPONSE});
  CHECK(found.numbers.at("interrupt") == Numbers{1, 0, 1, 0});
  CHECK(found["ahead"] == found["straight.ns"] + 333);
}

TEST_CASE("a peripheral names the register that makes no frame") {
  using Spoil = std::function<void(Board&)>;
  const auto text = [](const std::string& toml) {
    return [toml](Board& board) { board.set_parameters(toml); };
  };
  const auto value = [](std::uint64_t offset, auto spoilt) {
    return [=](Board& board) { board.write(offset, spoilt); };
  };
  const auto corner = [](double x) {
    return [x](Board& board) { std::memcpy(&board.store.bytes[kMeshAt + 72], &x, sizeof x); };
  };
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const bool renders = GENERATE(true, false);
  std::map<std::string, Spoil> cases = {
      {"SIZE: a size of 0", value(reg::kSize, 0)},
      {"SIZE: a size of 4294967295", value(reg::kSize, -1)},
      {"SPACING: nan", value(reg::kSpacing, nan)},
      {"SPACING: -1", value(reg::kSpacing, -1.0)},
      {"VOLUME_ADDRESS: ", value(reg::kVolumeAddress, ~std::uint64_t{9})},
      {"PARAMETERS", text("pipelines = 2")}};
  if (renders) {
    cases.insert({{"RANGE: 70000", value(reg::kRange, 70000.0)},
                  {"PARAMETERS:2", text("view.roll = 1\nview.zoom = -1")},
                  {"view.fov: Cube-4", text("view.fov = 30")},
                  {"view.from: ", text("view.from = 'top'")}});
  } else {
    cases.insert({{"TRIANGLES: ", value(reg::kTriangles, 0)},
                  {"ORIGIN: nan", value(reg::kOrigin, nan)},
                  {"MESH_ADDRESS: a corner of triangle 2", corner(nan)},
                  {"triangle 2 is 1e+09 voxels long", corner(1e9)}});
  }
  Mesh mesh;
  add_box(mesh, glm::dvec3(1), glm::dvec3(4));
  const std::string how = (renders ? "arch=cube4" : "arch=voxelizer") + std::string(kSmallImage);
  const Record found = on_board(how, [&](Board& board, Record& record) {
    const auto set_up = [&] {
      board.set_parameters("");
      board.write(reg::kOrigin, 0.0);
      load(board, noise({6, 6, 6}, 1));
      if (!renders) load(board, mesh, unit_grid({6, 6, 6}));
    };
    set_up();
    board.frame(record, "before");
    for (const auto& [message, spoil] : cases) {
      set_up();
      spoil(board);
      board.frame(record, message);
    }
    set_up();
    board.frame(record, "after");
  });
  for (const auto& each : cases) {
    CHECK(status(found, each.first) == FrameStatus::kBadSetup);
    CHECK_THAT(found.texts.at(each.first + ".message"), Catch::StartsWith(each.first));
  }
  CHECK(status(found, "after") == FrameStatus::kDone);
  CHECK(found["after.cycles"] == found["before.cycles"]);
}

TEST_CASE("a peripheral's settings refuse what it would not do") {
  for (const char* key : {"memory.timing=pc100", "memory.mapping=linear", "voxelizer.fill=true",
                          "render.interpolation=exact", "motion.degrees=5", "cut.hither=0.5",
                          "stall.probability=1"}) {
    const std::string words = key;
    CHECK_THROWS_WITH(peripheral_with("pipelines=4 " + words).validate(),
                      Catch::Contains(words.substr(0, words.find('='))));
  }
  CHECK_THROWS_WITH(peripheral_with("").validate(), Catch::StartsWith("pipelines: "));
  CHECK_THROWS_WITH(peripheral_with("arch=voxelizer voxelizer.memory_latency=2").validate(),
                    Catch::StartsWith("voxelizer.memory_latency: "));
  platform::PeripheralSettings settings = peripheral_with("arch=cube4 memory.queue_depth=64");
  CHECK_NOTHROW(settings.validate());
  settings.tlm.sockets = 0;
  CHECK_THROWS_WITH(settings.validate(), Catch::StartsWith("tlm.sockets: "));
}

}  // namespace cubesim::tb::tlm_bench
