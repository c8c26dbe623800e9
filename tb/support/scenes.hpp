// Volumes, settings and whole renderings for tests.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "cube3/host/pass.hpp"
#include "scene/image.hpp"
#include "study/settings.hpp"
#include "support/isolated.hpp"
#include "support/random.hpp"

namespace cubesim::tb {

/// From KEY=VALUE words with spaces between them.
study::Settings settings_with(const std::string& assignments);

Volume volume_of(glm::ivec3 size, const std::function<double(glm::dvec3)>& voxel,
                 glm::dvec3 spacing = glm::dvec3(1));
Volume noise(glm::ivec3 size, int seed, glm::dvec3 spacing = glm::dvec3(1));

/// Any view at all, with extra weight on axes and diagonals.
std::string random_view(Random& random);

/// In this process: for the ray caster and the functional engine.
Image render(const Volume& volume, const std::string& assignments);
/// In a child. The picture is under "image".
Record simulate(const Volume& volume, const std::string& assignments);

/// The mean absolute difference, in levels of 255, over the pixels that either picture lights.
double mean_difference(const Image& a, const Image& b);

/// The pass of a view's middle ray, and all that it refers to.
struct PassFixture {
  PassFixture(Volume shown, const std::string& assignments);

  Volume volume;
  study::Settings settings;
  Scene scene;
  cube3::Pass pass;
};

}  // namespace cubesim::tb
