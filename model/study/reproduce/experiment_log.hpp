// What the experiments are given, and what they write down.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "io/csv_writer.hpp"
#include "scene/image.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// What it would mean if a published figure and ours agreed.
enum class Evidence : std::uint8_t {
  kIndependent,
  kFitted,        ///< We set something so that they would.
  kWeak,          ///< It follows from the inputs, or from a choice of ours.
  kIncomparable,  ///< They measure different things, so they neither agree nor disagree.
};

/// A published figure beside ours.
struct Claim {
  [[nodiscard]] const char* verdict() const;
  [[nodiscard]] const std::string& why() const {
    return holds || evidence == Evidence::kIncomparable ? if_so : if_not;
  }

  std::string quantity;
  std::string published;
  std::string measured;
  bool holds;
  std::string if_so;   ///< What the agreement rests on,
  std::string if_not;  ///< and what is known of why there is none.
  Evidence evidence = Evidence::kIndependent;
};

struct DataSet {
  std::vector<std::string> names;  ///< Of its file, in lower case.
  std::string where;               ///< To get it.
};

struct ExperimentLog {
  struct Row {
    std::string experiment;
    std::string verdict;
    Claim claim;
  };
  struct Sheet {
    std::string name;
    std::vector<Image> pictures;
    int columns;
  };

  void add(const Claim& claim);
  /// Two figures that are shown side by side, and not judged.
  void add_incomparable(const std::string& quantity, const std::string& published,
                        const std::string& measured, const std::string& why);
  /// A point of a curve. A text for x makes it a bar.
  template <class X>
  void plot(const std::string& figure, const std::string& curve, const std::string& x_label,
            const X& x, const std::string& y_label, double y) {
    Statistics point;
    for (const auto& [name, text] : {std::pair{"experiment", experiment},
                                     {"figure", figure},
                                     {"curve", curve},
                                     {"x_label", x_label},
                                     {"y_label", y_label}}) {
      point.add(name, text, "", "");
    }
    point.add("x", x, "", "");
    point.add("y", y, "", "");
    curves.add(point);
  }
  /// Looks among the paths that the user gave. If it is not there, a row says where to get it.
  std::optional<std::string> find(const DataSet& set);

  std::vector<std::filesystem::path> data;
  RunContext context;
  std::string experiment;
  std::vector<Row> rows;
  io::CsvTable curves;
  std::vector<Sheet> sheets;
};

/// From KEY=VALUE words.
Settings settings_of(const std::vector<std::string>& assignments, const std::string& preset = "");
bool within(double measured, double published, double share);

// A paper a file.
void reproduce_frame_rates(ExperimentLog& results);
void reproduce_image_error(ExperimentLog& results);
void reproduce_gradient_error(ExperimentLog& results);
void reproduce_voxelization(ExperimentLog& results);
void reproduce_slicing(ExperimentLog& results);
void reproduce_resampling(ExperimentLog& results);
void reproduce_triangle_counts(ExperimentLog& results);
void reproduce_card_rates(ExperimentLog& results);

}  // namespace cubesim::study
