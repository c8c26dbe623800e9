// Between a volume's grid and the world that its header describes.
//
// The machines know only square grids. One that is turned or mirrored needs just another camera,
// and one that is sheared is resampled by the host.
#pragma once

#include <memory>
#include <string>

#include "base/run_context.hpp"
#include "scene/camera.hpp"
#include "scene/mesh.hpp"
#include "scene/volume_source.hpp"

namespace cubesim::study {

/// Sets the view's basis. In the file's frame, warns of a grid that it draws mirrored or sheared.
/// `name` is the volume's, for warnings.
void aim_camera(const Placement& placement, const std::string& name, ViewSettings& view,
                const RunContext& context);

/// The same source, or in the world's frame a square one in place of a sheared one.
std::unique_ptr<VolumeSource> squared(std::unique_ptr<VolumeSource> source, const std::string& name,
                                      const ViewSettings& view, const RunContext& context);

/// Brings a mesh that is in a patient's space into the scan's.
void move_into_space(Mesh& mesh, const std::string& name, const Placement& scan,
                     const RunContext& context);

}  // namespace cubesim::study
