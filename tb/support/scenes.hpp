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
/// `rtl` is what --rtl would say, and "check" in it stands for --check.
study::Settings settings_with(const std::string& assignments, const std::string& rtl = "");

Volume volume_of(glm::ivec3 size, const std::function<double(glm::dvec3)>& voxel,
                 glm::dvec3 spacing = glm::dvec3(1));
Volume noise(glm::ivec3 size, int seed, glm::dvec3 spacing = glm::dvec3(1));

/// Any view at all, with extra weight on axes and diagonals.
std::string random_view(Random& random);
/// Noise, from 1 to 70 voxels a side, with uneven spacing.
Volume random_volume(Random& random);
/// Any view, gradient, projection and transfer function.
std::string random_picture(Random& random);

/// In this process: for the ray caster and the functional engine.
Image render(const Volume& volume, const std::string& assignments);
/// In a child. The picture is under "image".
Record simulate(const Volume& volume, const std::string& assignments, const std::string& rtl = "");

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
