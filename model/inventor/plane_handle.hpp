// The manipulator of one clip plane: a frame that slides it, and a knob that turns it.
#pragma once

#include <Inventor/SbColor.h>
#include <Inventor/SbPlane.h>

#include <functional>
#include <memory>

class SbSphereProjector;
class SoDragger;
class SoNode;
class SoRotateSphericalDragger;
class SoScale;
class SoSeparator;
class SoTranslate1Dragger;

namespace cubesim::inventor {

class PlaneHandle {
 public:
  PlaneHandle(const SbColor& colour, std::function<void(const SbPlane&)> on_drag);
  PlaneHandle(const PlaneHandle&) = delete;
  PlaneHandle& operator=(const PlaneHandle&) = delete;
  ~PlaneHandle();

  [[nodiscard]] SoNode* node() const;
  /// The radius is that of the sphere around the volume.
  void place(const SbPlane& plane, float radius);

 private:
  static void dragged(void* handle, SoDragger* dragger);

  std::function<void(const SbPlane&)> on_drag_;
  std::unique_ptr<SbSphereProjector> projector_;
  SoSeparator* root_;
  SoScale* scale_;
  SoRotateSphericalDragger* knob_;
  SoTranslate1Dragger* frame_;
  SbPlane plane_{SbVec3f(1, 0, 0), 0};
  float radius_ = 1;
  bool placing_ = false;
};

}  // namespace cubesim::inventor
