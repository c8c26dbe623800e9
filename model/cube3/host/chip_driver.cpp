#include "cube3/host/chip_driver.hpp"

#include <bit>
#include <map>

namespace cubesim::cube3 {
namespace {

namespace chip = cube3_chip;

static_assert(RayTemplate::kFractionBits == chip::kRowFractionBits);

std::uint32_t halves(int low, int high) {
  return static_cast<std::uint16_t>(low) | std::uint32_t{static_cast<std::uint16_t>(high)} << 16;
}

std::uint32_t span_word(Span span) {
  return span.empty() ? 0 : halves(span.begin, span.end);
}

/// Word 0 or 1 of a row with its fraction.
std::uint32_t position_word(std::int64_t position, int word) {
  constexpr std::uint64_t kMask = (std::uint64_t{1} << (kIndexBits + chip::kRowFractionBits)) - 1;
  return static_cast<std::uint32_t>((position & kMask) >> chip::kWordBits * word);
}

/// A table without rows.
template <class Value>
Program::Block list_of(int region, int words, Value value) {
  return {region, 1, {0, words}, [value](int /*row*/, int word) { return value(word); }};
}

Program::Block list_of(int region, int words, const std::vector<std::uint32_t>& values) {
  return list_of(region, words, [&values](int word) { return values[word]; });
}

/// The tables for each slice go on to the end of the last partial ray, so that no lane reads a word
/// that was never written.
int padded_slices(const Pass& pass, int lanes) {
  return round_up(pass.slices(), lanes);
}

Program::Block weight_table(int region, const RayTemplate& rays, const Pass& pass, int lanes) {
  return {region,
          rays.parallel() ? 1 : rays.rays(),
          {0, divide_up(padded_slices(pass, lanes), 2)},
          [&rays, slices = pass.slices()](int ray, int word) {
            const auto weight = [&](int slice) {
              return slice < slices ? rays.weights(ray)[slice] >> (16 - kWeightBits) : 0;
            };
            return halves(weight(2 * word), weight(2 * word + 1));
          }};
}

Program::Block shear_table(const Pass& pass, int lanes) {
  const int group = std::min(lanes, chip::kShearColumns);
  return {chip::kRegionShear,
          pass.slices(),
          {0, pass.x.parallel() ? 1 : divide_up(pass.columns(), group)},
          [&pass, group](int slice, int word) {
            const auto rays = [&](int column) {
              return pass.shear.rays(slice, {column, column + 1});
            };
            const int first = word * group;
            int keep = 0;
            for (int column = first; column < std::min(first + group, pass.columns()); ++column) {
              keep |= (rays(column).empty() ? 0 : 1) << (column - first);
            }
            return halves(rays(first).begin, keep);
          }};
}

void add_templates(const Pass& pass, int lanes, Program& program) {
  const RayTemplate& x = pass.x;
  const RayTemplate& y = pass.y;
  // Plane 0 and discrete ray 0 are always empty, and have no entry.
  program.add(list_of(chip::kRegionPlaneSpans, pass.scanlines(),
                      [&y](int entry) { return span_word(y.inside(entry + 1)); }));
  for (const int word : {0, 1}) {
    program.add(list_of(chip::kRegionPlaneRowsLow + word, pass.scanlines(), [&y, word](int entry) {
      return position_word(y.fine_position(entry + 1, y.inside(entry + 1).begin), word);
    }));
  }
  program.add(list_of(chip::kRegionRaySpans, pass.rays(),
                      [&x](int entry) { return span_word(x.inside(entry + 1)); }));
  program.add(list_of(chip::kRegionVisibleX, pass.rays() - kShaderRayLag,
                      [&x](int ray) { return span_word(x.visible(ray)); }));
  program.add(
      list_of(chip::kRegionVisibleY, pass.scanlines() - kShaderScanlineLag, [&pass](int scanline) {
        return span_word(intersect(pass.visible_slices, pass.y.visible(scanline)));
      }));
  program.add(list_of(chip::kRegionSliceScales, padded_slices(pass, lanes), [&pass](int slice) {
    const ShadingTables& tables = pass.shading;
    return slice < pass.slices() ? halves(tables.reach_scale[slice], tables.inverse_spacing[slice])
                                 : 0;
  }));
  program.add(weight_table(chip::kRegionWeightsX, x, pass, lanes));
  program.add(weight_table(chip::kRegionWeightsY, y, pass, lanes));
  program.add(shear_table(pass, lanes));
}

void set_shading_registers(const ShadingTables& shading, Registers& words) {
  words[chip::kRegisterGradient] = shading.gradient;
  words[chip::kRegisterLeaf] = shading.leaf == Leaf::kShaded    ? 0
                               : shading.leaf == Leaf::kDensity ? kLeafDensity
                                                                : kLeafInverted;
  words[chip::kRegisterThresholdLow] = shading.threshold.begin;
  words[chip::kRegisterThresholdEnd] = shading.threshold.end;
  words[chip::kRegisterDensityBase] = shading.density_base;
  words[chip::kRegisterDensityShift] = shading.density_shift;
  words[chip::kRegisterGradientGain] = shading.gradient_gain;
  words[chip::kRegisterAmbient] = shading.ambient;
  words[chip::kRegisterDiffuse] = shading.diffuse;
  for (int axis = 0; axis < 3; ++axis) {
    words[chip::kRegisterLight + axis] = halves(shading.towards_light[axis], 0);
    words[chip::kRegisterHalfway + axis] = halves(shading.halfway[axis], 0);
  }

  const RayConstants ray = shading.constants(0, 0);
  for (int entry = 0; entry < 9; ++entry) {
    words[chip::kRegisterToGradient + entry] = halves(ray.to_gradient[entry / 3][entry % 3], 0);
  }
  for (int axis = 0; axis < 2; ++axis) {
    words[chip::kRegisterReach + axis] = ray.reach[axis];
    words[chip::kRegisterLeansBack] |= ray.lean[axis] < 0 ? 1U << axis : 0;
  }
  words[chip::kRegisterLongerStep] = ray.longer_step;
}

}  // namespace

std::optional<int> mapping_code(const std::string& mapping) {
  static const std::map<std::string, int> codes = {{"skewed", kMappingSkewed},
                                                   {"linear", kMappingLinear},
                                                   {"blocked", kMappingBlocked},
                                                   {"xor", kMappingXor}};
  return codes.contains(mapping) ? std::optional(codes.at(mapping)) : std::nullopt;
}

int join_code(Projection projection) {
  switch (join_of(projection)) {
    case Join::kOver:
      return 0;
    case Join::kFirst:
      return kJoinFirst;
    case Join::kLast:
      return kJoinLast;
    case Join::kSum:
      return kJoinAverage;
    case Join::kMax:
      break;
  }
  return kJoinMax;
}

Registers register_values(const Pass& pass, const MachineSettings& settings) {
  const int parts = divide_up(pass.slices(), settings.sim.pipelines.value_or(1));
  const Frame& frame = pass.view.frame;
  Registers words{};
  words[chip::kRegisterColumns] = pass.columns();
  words[chip::kRegisterRays] = pass.rays();
  words[chip::kRegisterScanlines] = pass.scanlines();
  words[chip::kRegisterLastPart] = parts - 1;
  words[chip::kRegisterLastOfPlane] = static_cast<std::uint32_t>(pass.rays()) * parts - 1;
  words[chip::kRegisterPixels] = static_cast<std::uint32_t>(pass.pixels());
  words[chip::kRegisterPerspective] = pass.x.parallel() ? 0 : 1;
  words[chip::kRegisterAxis] = frame.face.axis;
  words[chip::kRegisterReversed] = frame.face.reversed ? 1 : 0;
  words[chip::kRegisterBase] = frame.base;
  words[chip::kRegisterMapping] = mapping_code(settings.memory.mapping).value_or(kMappingSkewed);
  words[chip::kRegisterBlockShift] = std::countr_zero(static_cast<unsigned>(settings.memory.block));
  words[chip::kRegisterBusCycles] = settings.cube3.bus_cycles_per_beam;
  for (const int word : {0, 1}) {
    words[chip::kRegisterRowStep + word] = position_word(pass.y.fine_step(1), word);
    words[chip::kRegisterRowSpread + word] =
        position_word(pass.y.fine_step(1) - pass.y.fine_step(0), word);
  }
  words[chip::kRegisterOffset] = pass.view.offset;
  words[chip::kRegisterJoin] = join_code(pass.scene.projection);
  words[chip::kRegisterLevels] = cone_levels(pass.slices());
  set_shading_registers(pass.shading, words);
  return words;
}

std::uint32_t chip_address(int side, int region, int row, int word) {
  return (static_cast<std::uint32_t>(region) << (chip_address_bits(side) - chip::kRegionBits)) +
         4 * (row * side + word);
}

int chip_address_bits(int side) {
  const int index_bits =
      std::max(2 * std::countr_zero(static_cast<unsigned>(side)) + 2, chip::kLeastIndexBits);
  return chip::kRegionBits + index_bits + 2;
}

std::int64_t Program::writes() const {
  std::int64_t total = 0;
  for (const Block& block : blocks_) total += std::int64_t{block.rows} * block.words.size();
  return total;
}

void Program::for_each_write(
    int side, const std::function<void(std::uint32_t address, std::uint32_t data)>& write) const {
  for (const Block& block : blocks_) {
    for (int row = 0; row < block.rows; ++row) {
      for (int word = block.words.begin; word < block.words.end; ++word) {
        write(chip_address(side, block.region, row, word), block.value(row, word));
      }
    }
  }
}

Program ChipDriver::program(const Pass& pass) {
  Program program;
  // In perspective the stream brings what the last registers hold.
  const int end = pass.x.parallel() ? chip::kRegisters : chip::kRegisterToGradient;
  program.add({chip::kRegionRegisters,
               1,
               {chip::kRegisterColumns, end},
               [words = register_values(pass, settings_)](int, int word) { return words[word]; }});
  if (pass.shading.leaf == Leaf::kShaded) add_shader_tables(pass, program);
  add_templates(pass, settings_.sim.pipelines.value_or(1), program);
  program.add({chip::kRegionRegisters,
               1,
               {chip::kRegisterControl, chip::kRegisterControl + 1},
               [](int, int) { return 1U; }});
  return program;
}

void ChipDriver::add_shader_tables(const Pass& pass, Program& program) {
  const ShadingTables& shading = pass.shading;
  // The opacities are for this pass's step, so the classification never lasts.
  const int level_bits = pass.scene.transfer.last_gradient() > 0 ? cube::kGradientIndexBits : 0;
  program.add(list_of(chip::kRegionClasses, 1 << (cube::kDensityIndexBits + level_bits),
                      shading.classification));

  const std::pair light(pass.scene.lighting.specular, pass.scene.lighting.shininess);
  if (std::exchange(highlight_, light) != light) {
    program.add(list_of(chip::kRegionHighlight, 1 << cube::kHighlightIndexBits, shading.highlight));
  }
  if (!std::exchange(has_roots_, true)) {
    program.add(list_of(chip::kRegionRoots, 1 << cube::kRootIndexBits, shading.roots));
  }
}

RayConstants streamed_ray(const Pass& pass, std::int64_t index) {
  const int width = pass.rays() - kShaderRayLag;
  return pass.shading.constants(static_cast<int>(index % width), static_cast<int>(index / width));
}

}  // namespace cubesim::cube3
