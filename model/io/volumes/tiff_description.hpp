// What ImageJ, OME and tifffile say of a stack, in its first page's description.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "io/volumes/stated_grid.hpp"

namespace cubesim::io {

struct TiffDescription {
  /// `resolution` is the first page's, in pixels a unit, and 0 if it has none. A page has so many
  /// `samples` a pixel, and the file so many `pages`.
  TiffDescription(const std::string& text, glm::dvec3 resolution, int samples, std::int64_t pages);

  [[nodiscard]] std::int64_t planes() const { return slices * frames * channels; }
  [[nodiscard]] std::int64_t plane_of(std::int64_t slice, std::int64_t frame,
                                      std::int64_t channel) const;
  [[nodiscard]] std::int64_t page_of(std::int64_t plane) const;

  std::string writer;  ///< Empty if the description is none that is known.
  std::int64_t slices = 1;
  std::int64_t frames = 1;
  std::int64_t channels = 1;                             ///< Those that have pages of their own.
  std::string order = "czt";                             ///< Of the planes, with the fastest first.
  std::map<std::int64_t, std::int64_t> pages_of_planes;  ///< Empty if each has its own number.
  bool has_further_pages = false;                        ///< They belong to other images.
  StatedGrid grid;
  double slope = 1;
  double intercept = 0;
  std::vector<std::string> warnings;
};

}  // namespace cubesim::io
