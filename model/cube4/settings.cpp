#include "cube4/settings.hpp"

#include "base/error.hpp"

namespace cubesim::cube4 {
namespace {

// Beyond this a distance within reach would saturate the multipliers' operands.
constexpr double kMostThicknessAWidth = 56;

}  // namespace

void Settings::bind(params::Table& table) {
  table.add("voxelizer.size", size, {2, kLargestSize}, "voxels",
            "Along the longest axis, the filter's margin included.");
  table.add("voxelizer.pitch", pitch, {1e-12, 1e12}, "mesh's units",
            "A voxel's size, in place of voxelizer.size. Auto: what that size gives.");
  table.add("voxelizer.width", width, {0.5, 64}, "voxels",
            "W: the distance over which density falls from 1 to 0.");
  table.add("voxelizer.thickness", thickness, {0, 512}, "voxels",
            "T: the thickness of a surface's core of density 1.");
  table.add(
      "voxelizer.fill", fill,
      "Makes a solid of the union of the mesh's parts, with density one half on its surface.");
  table.add("voxelizer.levels", levels, {1, 10}, "",
            "Volumes to make, each half the size of the one before.");
  table.add("voxelizer.placement", placement, {"world", "fit"},
            "With --into or --mesh: the mesh is in the scan's coordinates, or is scaled to fit "
            "inside it.");
  table.add("voxelizer.measure_error", measure_error, "Compares every voxel with exact distance.");
  table.add("voxelizer.subdivide", subdivide, {0, 1e6}, "voxels",
            "The host splits triangles with a longer edge; 0 is never.");
  table.add("voxelizer.setup_cycles", setup_cycles, {0, 1000000}, "cycles",
            "The host's time for each triangle, which overlaps the scan of those before.");
  table.add("voxelizer.fraction_bits", fraction_bits, {4, 24}, "bits",
            "Fraction of the 32-bit distances.");
  table.add("voxelizer.table_entries", table_entries, {64, 128, 256, 512, 1024, 2048, 4096, 8192},
            "Size of the square-root table.");
  table.add("voxelizer.table_addressing", table_addressing, {"floating", "linear"},
            "By the squared distance's exponent and mantissa, or evenly.");
  table.add("voxelizer.queue_depth", queue_depth, {1, 1024}, "beams",
            "Beams that can wait for memory in write-back.");
  table.add("voxelizer.memory_latency", memory_latency, {1, 1000}, "cycles",
            "From a read's last cycle to its data. A DRAM's time comes on top.");
  table.add("voxelizer.pipelines", sharing, {"shared", "separate"},
            "With --mesh: whether voxelizing takes turns with rendering, or runs beside it.");

  table.add("motion.degrees", motion.degrees, {-3600, 3600}, "degrees",
            "How far the mesh turns: while the shutter is open, or in render over the series.");
  table.add("motion.axis", motion.axis, {}, "",
            "The direction that it turns about, by the right hand.");
  table.add("motion.pivot", motion.pivot, "mesh's units",
            "A point on that axis. Auto: the middle of the mesh's bounds.");
  table.add("motion.translation", motion.translation, {-1e30, 1e30}, "mesh's units",
            "How far it moves meanwhile.");
  table.add("motion.steps", motion.steps, {1, 4096}, "",
            "Poses that are averaged. Auto: one for each half width of travel.");
}

void Settings::validate() const {
  if (fill && thickness > 0) {
    throw InputError(
        "voxelizer.thickness: a solid has none; set it to 0, or voxelizer.fill to false");
  }
  if (thickness > kMostThicknessAWidth * width) {
    throw InputError("voxelizer.thickness: {} is more than {} times voxelizer.width", thickness,
                     kMostThicknessAWidth);
  }
  if (subdivide > 0 && subdivide < 2) {
    throw InputError("voxelizer.subdivide: {} is out of range: it takes 0, or 2 and more",
                     subdivide);
  }
  if (motion.degrees != 0 && motion.axis == std::array{0.0, 0.0, 0.0}) {
    throw InputError("motion.axis: 0,0,0 is no direction");
  }
}

}  // namespace cubesim::cube4
