#include "cost/settings.hpp"

#include "base/error.hpp"

namespace cubesim::cost {

void Settings::bind(params::Table& table) {
  table.add("chip.side", side, {1, 65536}, "voxels",
            "The longest side that a renderer's buffers are built for, rounded up to a power of "
            "two. Auto is the volume's, and 256 for synth.");
  table.add({"cost.coefficients", "", "a file, builtin or none",
             "The figures for area and energy, as cubesim characterize writes them. None leaves "
             "the cost out.",
             [this] { return params::Value(coefficients.empty() ? "builtin" : coefficients); },
             [this](const params::Value& value) {
               const auto* name = std::get_if<std::string>(&value);
               if (name == nullptr || name->empty()) throw InputError("it must be a file's name");
               coefficients = *name == "builtin" ? "" : *name;
             }});
  table.add("cost.activity", activity, {0, 1}, "",
            "For energy: how much the voxels differ from their neighbours. Auto measures it, and "
            "without voxels takes a typical scan's.");
  table.add("cost.visible", visible, {0, 1}, "",
            "For energy: the share of the voxels that show. Auto is as for cost.activity.");
}

}  // namespace cubesim::cost
