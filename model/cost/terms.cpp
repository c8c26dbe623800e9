#include "cost/terms.hpp"

#include <algorithm>
#include <cmath>

#include "cost/inventory.hpp"

namespace cubesim::cost {
namespace {

bool is_among(const std::string& unit, std::initializer_list<std::string_view> units) {
  return std::ranges::count(units, unit) > 0;
}

/// These move values from any lane to any other, in log2(lanes) stages.
bool has_network(const std::string& unit) {
  return is_among(unit, {"cfb", "fast_bus", "skewed_buffer", "shear_template", "fetch",
                         "slice_buffer", "compositor"});
}

bool carries_samples(const std::string& unit) {
  return is_among(
      unit, {"cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone", "fetch",
             "slice_buffer", "interpolator", "shader", "cut_filter", "compositor", kChannelsUnit});
}

/// A lane switches when its sample differs from its last one, which lay `lanes` voxels back.
Terms sample_terms(const Chip& chip, double samples, double busy, const Traffic& traffic) {
  const auto [active, visible, tilt, shaded, gradient, slices] = traffic;
  // The chance that the last sample was of another ray or beam, and that it was of another region.
  // With a lane for every slice, the last sample is the neighbour on the ray before.
  const double new_line = chip.lanes < slices ? chip.lanes / slices : 0;
  const double new_region = std::min(3 * new_line, 1.0);
  Terms terms = {{"samples", 1},
                 {"active", active},
                 {"active_tilted", active * tilt},
                 {"active_shaded", active * shaded},
                 {"active_begins", active * (1 - active) * new_region},
                 {"visible", visible},
                 {"visible_tilted", visible * tilt},
                 {"lit", visible * shaded},
                 {"lit_active", std::min(visible, active) * shaded},
                 {"lit_begins", visible * (1 - visible) * shaded * new_region},
                 {"new_line", new_line},
                 {"new_line_lit", new_line * visible * shaded}};
  if (chip.machine == "cube3") {
    // A lane's weights change with the part of the ray that it works on.
    terms["active_tilted_parts"] = chip.lanes < slices ? active * tilt : 0;
    terms["active_over_6"] = gradient > 6 ? active : 0;
    terms["active_over_12"] = gradient > 12 ? active : 0;
  }
  for (auto& [name, share] : terms) share *= samples;
  // A lane outside the volume has no sample, but its buffers and weights still change.
  terms["busy_active"] = busy * chip.lanes * active;
  terms["busy_active_tilted"] = busy * chip.lanes * active * tilt;
  return terms;
}

double counter(const Statistics& run, const std::string& name) {
  return run.has(name) ? run.number(name) : 0;
}

Terms channel_terms(const Chip& chip) {
  Terms terms = {{"entry_bits", 0}, {"stored_bits", 0}};
  for (const Channel& channel : channels(chip)) {
    terms["entry_bits"] += channel.width;
    terms["stored_bits"] += 1.0 * channel.width * channel.depth;
  }
  return terms;
}

/// The cycles in which the unit takes something new.
double busy_cycles(const Chip& chip, const std::string& unit, const Statistics& run) {
  const std::string model = unit == "shear_template"  ? kBusUnit
                            : unit == "read_template" ? "skewed_buffer"
                                                      : model_name(unit);
  if (model == kBusUnit) return counter(run, "bus.transfers");
  if (run.has("units." + model + ".busy")) return run.number("units." + model + ".busy");
  return counter(run, inventory_of(chip).busy_counter);
}

}  // namespace

Terms size_terms(const Chip& chip, const std::string& unit) {
  if (unit == kChannelsUnit) return channel_terms(chip);
  const double lanes = chip.lanes;
  Terms terms = {{"first_lane", 1}, {"further_lanes", lanes - 1}};
  if (chip.machine == "voxelizer") {
    if (unit == "density_lut") terms["table_address_bits"] = lanes * chip.table_bits;
    if (unit == "write_back") {
      terms["queue_entries"] = chip.queue_depth;
      terms["queue_voxels"] = lanes * chip.queue_depth;
    }
    return terms;
  }
  terms["address_bits"] = std::log2(chip.side);
  if (has_network(unit)) terms["network_switches"] = lanes * std::log2(lanes);
  if (unit == "cfb") terms["arbiter_pairs"] = chip.arbiter ? lanes * lanes : 0;
  // The cone joins a ray's parts in a tree too, with a node for each level.
  if (unit == "cone") terms["levels_of_parts"] = std::max(std::log2(chip.side / lanes), 0.0);
  if (unit == "ray_queue") terms["queue_entries"] = chip.channel_depth;
  if (is_among(unit, {"abc_shader", "shader"}))
    terms["lanes_with_levels"] = chip.gradient_levels > 1 ? lanes : 0;
  return terms;
}

Terms period_terms(const Chip& chip, const std::string& unit) {
  Terms terms = {{"base", 1}, {"lane_doublings", std::log2(chip.lanes)}};
  if (chip.machine == "cube3" && is_among(unit, {"cfb", "shear_template", kChannelsUnit}))
    terms["arbiter_lanes"] = chip.arbiter ? chip.lanes : 0;
  return terms;
}

Terms switching_terms(const Chip& chip, const std::string& unit, const Statistics& run,
                      const Traffic& traffic) {
  const double busy = busy_cycles(chip, unit, run);
  Terms terms = {{"busy_cycles", busy}, {"busy_lanes", busy * chip.lanes}};
  if (unit == kChannelsUnit)
    terms["stored_bits"] = counter(run, "cycles") * channel_terms(chip).at("stored_bits");
  if (chip.machine == "voxelizer") {
    // With more lanes, each takes longer steps, which change more of a distance's bits.
    terms["further_lanes_bits"] = busy * (chip.lanes - 1) * chip.fraction_bits;
    terms["voxels_in_reach"] = counter(run, "voxels.in_reach");
    return terms;
  }
  if (carries_samples(unit))
    terms.merge(sample_terms(chip, counter(run, "samples"), busy, traffic));
  return terms;
}

std::map<std::string, std::array<double, 2>> dimensions(const Chip& chip) {
  std::map<std::string, std::array<double, 2>> all;
  const auto add = [&](const char* name, double value) {
    std::array<double, 2>& ends = all.try_emplace(name, std::array{value, value}).first->second;
    ends = {std::min(ends[0], value), std::max(ends[1], value)};
  };
  add(kLanesDimension, chip.lanes);
  for (const Channel& channel : channels(chip)) {
    if (!channel.crossing) add("channel.depth", channel.depth);
  }
  if (chip.arbiter) add(kArbiterDimension, chip.lanes);
  if (chip.machine == "voxelizer") {
    add("voxelizer.fraction_bits", chip.fraction_bits);
    add("voxelizer.table_entries", 1 << chip.table_bits);
    add("voxelizer.queue_depth", chip.queue_depth);
  } else {
    add("chip.side", chip.side);
  }
  return all;
}

}  // namespace cubesim::cost
