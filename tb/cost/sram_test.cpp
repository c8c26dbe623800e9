// The SRAM model: its fit to a table that is made up, and to CACTI's where that is at hand.
#include "cost/sram.hpp"

#include <fmt/format.h>

#include <array>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstdlib>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/tool.hpp"

namespace cubesim::cost {
namespace {

/// In the units of a table: square microns, picojoules twice, and milliwatts.
using SramFigures = std::array<double, 4>;

SramFigures figures_of(const SramCost& cost) {
  return {cost.area_mm2 * 1e6, cost.read_joules * 1e12, cost.write_joules * 1e12,
          cost.leakage_watts * 1e3};
}

SramFigures made_up_sram(double words, double width, const Technology& at) {
  const double bits = words * width;
  const double wire = width * std::sqrt(bits) * at.node_nm * at.volts * at.volts;
  return {(2 * bits + 90 * std::sqrt(bits)) * std::pow(at.node_nm / 50, 1.9), wire / 1e4,
          wire / 7e3, bits * at.volts / at.node_nm};
}

std::string made_up_table(std::initializer_list<double> nodes = {40, 65, 130}) {
  std::string text = "ports,words,word_bits,volts,node_nm,area_um2,read_pj,write_pj,leakage_mw\n";
  for (const double node : nodes) {
    for (const int width : {8, 32, 64}) {
      for (const int words : {64, 256, 1024, 8192}) {
        text += fmt::format("1r1w,{},{},{},{},{}\n", words, width, node / 100, node,
                            fmt::join(made_up_sram(words, width, {node, node / 100}), ","));
      }
    }
  }
  return text + "1rw,64,8,1,90,1,1,1,1\n";
}

SramModel fitted_to(const std::string& table) {
  const io::ScratchFolder folder;
  folder.write("srams.csv", table);
  return fit_sram(folder.path() / "srams.csv");
}

TEST_CASE("sram: the fit finds a law at sizes, a node and a supply that it did not see") {
  const SramModel model(fitted_to(made_up_table()).numbers());
  const SramFigures fitted = figures_of(model.cost(3000, 24));
  const SramFigures truth = made_up_sram(3000, 24, {180, 1.8});
  for (int figure = 0; figure < 4; ++figure) CHECK(fitted[figure] == Approx(truth[figure]));

  CHECK(model.node_extrapolated());
  CHECK_FALSE(model.node_extrapolated({130, 1.2}));
  CHECK_FALSE(model.cost(3000, 24).size_extrapolated);
  for (const auto& [words, width] : {std::pair(60, 8), {8193, 64}, {1024, 7}, {1024, 65}})
    CHECK(model.cost(words, width).size_extrapolated);
}

TEST_CASE("sram: a table can be as a spreadsheet writes it") {
  const std::string separator = GENERATE(",", ";", "\t");
  const std::string noted = replace_all(replace_all(made_up_table(), ",", separator), "\n",
                                        separator + "\"a, b; c\"\r\n");
  CHECK(fitted_to(noted).numbers() == fitted_to(made_up_table()).numbers());
}

TEST_CASE("sram: with one node, the area goes with its square") {
  const SramModel model = fitted_to(made_up_table({60}));
  CHECK(model.cost(3000, 24).area_mm2 * 1e6 == Approx(9 * made_up_sram(3000, 24, {60, 1})[0]));
}

TEST_CASE("sram: a large memory is made of macros, and a tiny one costs a small macro") {
  const SramModel model = fitted_to(made_up_table());
  const SramCost macro = model.cost(8192, 128);
  const SramCost wide = model.cost(8192, 512);
  const SramCost deep = model.cost(32768, 128);
  CHECK(wide.area_mm2 / macro.area_mm2 == Approx(4));
  CHECK(deep.area_mm2 / macro.area_mm2 == Approx(4));
  CHECK(deep.leakage_watts / macro.leakage_watts == Approx(4));
  CHECK(wide.write_joules / macro.write_joules == Approx(4));
  CHECK(deep.read_joules / macro.read_joules == Approx(2));
  CHECK(model.cost(2, 32).area_mm2 == model.cost(16, 32).area_mm2);
  CHECK(model.cost(2, 32).area_mm2 < model.cost(17, 32).area_mm2);
}

TEST_CASE("sram: a bad table or bad numbers are refused with the cause") {
  const std::string good = made_up_table();
  const auto refuses = [](const std::string& table, const std::string& cause) {
    CHECK_THROWS_WITH(fitted_to(table), Catch::Matchers::EndsWith("srams.csv: " + cause));
  };
  refuses("", "it has no row whose ports are 1r1w");
  refuses(replace_all(good, "read_pj", "read"),
          "its first line must name the column read_pj once, not 0 times");
  refuses(good + "\n1r1w,1\n", "line 40 has 2 fields, not 9");
  for (const std::string bad : {"nan", "inf", "-1", "0", "4k", ""}) {
    refuses(fmt::format("{}1r1w,{},8,1,90,1,1,1,1", good, bad),
            "line 39: words must be a number above 0, not '" + bad + "'");
  }
  refuses(good.substr(0, good.find("1r1w,64,32")),
          "its 4 rows with ports 1r1w are too few or too alike to fit read_pj; give three widths "
          "at four sizes each");

  SramModel::Numbers numbers = fitted_to(good).numbers();
  numbers["area_um2"][0] = -9;
  CHECK_THROWS_WITH(SramModel(numbers), Catch::Matchers::StartsWith("area_um2 comes to -"));
  numbers["area_um2"].pop_back();
  CHECK_THROWS_WITH(SramModel(numbers), "area_um2 must be a list of 4 numbers");
}

// The figures are those of docs/validation-cost.md.
TEST_CASE("sram: each of CACTI's shapes is near a fit to the others") {
  const char* data = std::getenv("CUBESIM_DATA");
  if (data == nullptr) {
    WARN("CUBESIM_DATA is not set");
    return;
  }
  const std::vector<std::string> lines =
      split(trim(io::read_text(std::filesystem::path(data) / "sram/cacti.csv", 1 << 20)), "\n");
  std::array<std::vector<double>, 4> errors;
  for (const std::string& line : lines) {
    const std::vector<std::string> row = split(line, ",");
    if (row[1] != "1r1w") continue;
    std::string others;
    for (const std::string& other : lines) {
      if (other.find(",1r1w," + row[2] + "," + row[3] + ",") == std::string::npos)
        others += other + "\n";
    }
    const Technology at = row[0] == "90" ? Technology{90, 1.2} : Technology{45, 1.0};
    const SramFigures fitted =
        figures_of(fitted_to(others).cost(std::stoi(row[3]), std::stoi(row[2]), at));
    for (int figure = 0; figure < 4; ++figure)
      errors[figure].push_back(std::abs(fitted[figure] / std::stod(row[5 + figure]) - 1));
  }
  const auto beyond = [&](int figure, double limit) {
    return std::ranges::count_if(errors[figure], [&](double error) { return error > limit; });
  };
  REQUIRE(errors[0].size() == 30);
  CHECK(beyond(0, 0.15) == 0);
  CHECK(beyond(2, 0.15) == 0);
  CHECK(beyond(3, 0.15) == 0);
  // A read's energy jumps wherever CACTI chooses another organisation.
  CHECK(beyond(1, 0.15) <= 3);
  CHECK(beyond(1, 0.21) == 0);
}

}  // namespace
}  // namespace cubesim::cost
