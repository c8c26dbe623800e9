// Whole series of frames, for tests.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/mesh.hpp"
#include "support/scenes.hpp"

namespace cubesim::tb {

/// Each step is other noise.
std::vector<Volume> noise_steps(glm::ivec3 size, int steps);
std::vector<Volume> one_step(Volume volume);

/// In a child. Each picture is under its file's name, and the drawn frames' cycles under "starts"
/// and "ends".
Record render_series(const std::vector<Volume>& steps, const std::string& assignments,
                     const std::optional<Mesh>& mesh = {}, const std::string& rtl = "");

/// How many pictures `some` has, if each is the same as that of its name in `all`, or else -1.
int pictures_among(const Record& some, const Record& all);
Image picture_of(const Record& record, const std::string& name = "image.png");

/// Any DRAM or none, behind any controller.
std::string random_memory(Random& random);
/// Any buffering, and a rate from far too fast to slow for a small volume.
std::string random_acquisition(Random& random);

}  // namespace cubesim::tb
