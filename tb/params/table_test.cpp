#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "params/presets.hpp"
#include "params/toml.hpp"
#include "support/scenes.hpp"

namespace cubesim::params {
namespace {

using Catch::Contains;
using tb::settings_with;

TEST_CASE("parameters: every way to write a value reaches its field") {
  const study::Settings settings = settings_with(
      "view.zoom=.5 view.azimuth=+30 pipelines=1e1 raw.size=4x5x6 raw.spacing=[1,2,0.5] "
      "section.min=0.1,0,0 light.enabled=false render.projection=\"max\" memory.mapping=xor "
      "transfer.gradient=[[0,0],[9,1]] iso.value=3 iso.value=auto");
  CHECK(settings.scene.view.zoom == 0.5);
  CHECK(settings.scene.view.azimuth == 30);
  CHECK(settings.sim.pipelines == 10);
  CHECK(settings.input.raw.size == std::array{4, 5, 6});
  CHECK(settings.input.raw.spacing == std::array{1.0, 2.0, 0.5});
  CHECK(settings.scene.section.min[0] == 0.1);
  CHECK_FALSE(settings.scene.light.enabled);
  CHECK(settings.scene.projection == Projection::kMax);
  CHECK(settings.memory.mapping == "xor");
  CHECK(settings.scene.transfer.gradient.points == Points{{0, 0}, {9, 1}});
  CHECK_FALSE(settings.scene.iso_value.has_value());
}

TEST_CASE("parameters: a bad one is refused with its key and the cause") {
  const auto [assignment, message] = GENERATE(table<std::string, std::string>({
      {"pipeline=4", "unknown parameter 'pipeline'; did you mean 'pipelines'?"},
      {"azimuth=4", "did you mean 'view.azimuth'?"},
      {"pipelines=0", "pipelines: 0 is out of range"},
      {"pipelines=2.5", "pipelines: 2.5 is not a whole number"},
      {"pipelines=99999999999999999999", "pipelines: 1e+20 is out of range"},
      {"pipelines=", "pipelines: expected a number"},
      {"pipelines", "expected KEY=VALUE"},
      {"view.zoom=nan", "view.zoom: nan is not a finite number"},
      {"view.zoom=1,5", "not a comma"},
      {"render.gradient=7", "render.gradient: 7 is not one of 6, 10, 12, 26"},
      {"memory.mapping=skewd", "did you mean 'skewed'?"},
      {"light.enabled=yes", "light.enabled: expected true or false"},
      {"raw.size=4,4", "raw.size: expected three numbers"},
      {"transfer.function=[[0,1,1,1]]", "point 1 has 4 numbers, and needs 5"},
      {"transfer.function=[[0,255,0,0,1]]", "point 1, red: 255 is out of range"},
      {"transfer.function=[[5,1,1,1,1],[4,1,1,1,1]]", "rising order"},
      {"transfer.function=[[5,1", "transfer.function: not a valid list"},
      {"transfer.function=[]", "expected a list of points"},
  }));
  CHECK_THROWS_AS(settings_with(assignment), InputError);
  CHECK_THROWS_WITH(settings_with(assignment), Contains(message));
}

TEST_CASE("parameters: TOML gives back every value to the bit") {
  study::Settings written = settings_with(
      "view.azimuth=0.30000000000000004 iso.value=1e19 threshold.min=-1e-30 pipelines=7 "
      "transfer.function=[[-3.25,0.1,0.2,0.3,0],[1e17,1,1,1,1]] raw.type=float64");
  study::Settings read;
  apply_toml(read.table(), to_toml(written.table()), "config.toml");
  const Table before = written.table();
  const Table after = read.table();
  for (const Parameter& parameter : before.all()) {
    CAPTURE(parameter.key);
    CHECK(after.find(parameter.key).get() == parameter.get());
  }
}

TEST_CASE("parameters: an error in a document gives the file and the line") {
  study::Settings settings;
  const auto apply = [&](const char* text) { apply_toml(settings.table(), text, "my.toml"); };
  CHECK_THROWS_WITH(apply("\n[view]\nzom = 2"),
                    Contains("my.toml:3: unknown parameter 'view.zom'"));
  CHECK_THROWS_WITH(apply("view.zoom = 1,5"), Contains("my.toml:1") && Contains("not a comma"));
  CHECK_THROWS_WITH(apply("schema_version = 2"), Contains("newer"));
  CHECK_THROWS_WITH(apply_preset(settings.table(), "cube3-51"),
                    Contains("did you mean 'cube3-512'?"));
}

TEST_CASE("parameters: only a key's own dots count as nesting") {
  study::Settings settings;
  std::string points;
  std::string deep;
  for (int point = 0; point < 400; ++point) {
    points += fmt::format("[{}.5, 0.5, 0.5, 0.5, 0.5], ", point);
  }
  for (int level = 0; level < 100000; ++level) deep += R"("#,\"".)";
  apply_toml(settings.table(), R"("transfer"."function" = [)" + points + "] # " + deep, "my.toml");
  CHECK(std::get<Points>(settings.table().find("transfer.function").get()).size() == 400);
  CHECK_THROWS_WITH(apply_toml(settings.table(), "a = '''#''''\n" + deep + "a = 1", "my.toml"),
                    Contains("my.toml:2: a key nests deeper"));
  CHECK_THROWS_WITH(apply_assignment(settings.table(), "pipelines={" + deep + "a = 1}"),
                    Contains("pipelines"));
}

}  // namespace
}  // namespace cubesim::params
