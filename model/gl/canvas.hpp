// What an algorithm draws one frame with.
#pragma once

#include <span>
#include <vector>

#include "base/run_context.hpp"
#include "gl/settings.hpp"
#include "gl/view.hpp"
#include "gl/volume_textures.hpp"

namespace cubesim::gl {

struct Canvas {
  Canvas(Api& target, const Scene& shown, const Settings& own, VolumeTextures& volume,
         std::span<const Vertex> clip_solid, const RunContext& run, HostWork& work);

  /// With the view and the cut planes.
  [[nodiscard]] State state() const;
  /// The depth between two slices, or between two samples of a sweep-plane's ray.
  [[nodiscard]] double sample_step() const { return view.voxel_depth / settings.sampling_rate; }
  /// The part of a brick that is in the section, if any is.
  [[nodiscard]] std::optional<Box> shown_part(const Brick& brick) const;

  /// Sets the stencil where a plane is inside the solid, if there is one, and has `state` test it.
  /// The plane's positive side must be away from the viewer.
  void stencil(State& state, const glm::dvec4& plane) const;
  /// Draws a slicer's polygons with a brick's texture, and charges the host for finding them.
  void draw(State& state, const Brick& brick, const Box& part, const Proxy& proxy) const;

  Api& api;
  const Scene& scene;
  const Settings& settings;
  VolumeTextures& textures;
  std::span<const Vertex> solid;
  const RunContext& context;
  HostWork& host;
  View view;
  std::vector<glm::dvec4> clip_planes;
};

}  // namespace cubesim::gl
