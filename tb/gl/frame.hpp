// One frame of an algorithm, on any OpenGL.
#pragma once

#include <string>

#include "gl/clip_solid.hpp"
#include "gl/renderer.hpp"
#include "params/toml.hpp"
#include "study/settings.hpp"

namespace cubesim::tb {

class GlFrame {
 public:
  /// Keeps references to both.
  GlFrame(const Volume& volume, const study::Settings& settings)
      : settings_(settings.gl),
        scene_(volume, settings.scene),
        textures_(volume, static_cast<std::size_t>(settings_.device.texture_megabytes * 1e6)),
        solid_(gl::make_clip_solid(settings_.clip, nullptr, volume.size,
                                   Placement::upright({}, volume.spacing))) {}

  Image draw(gl::Path path, gl::Api& api) {
    gl::HostWork work;
    gl::draw_frame(path, {api, scene_, settings_, textures_, solid_, {}, work});
    return api.show();
  }

 private:
  const gl::Settings& settings_;
  Scene scene_;
  gl::VolumeTextures textures_;
  std::vector<gl::Vertex> solid_;
};

}  // namespace cubesim::tb
