#include "inventor/plane_handle.hpp"

#include <Inventor/draggers/SoRotateSphericalDragger.h>
#include <Inventor/draggers/SoTranslate1Dragger.h>
#include <Inventor/nodes/SoCube.h>
#include <Inventor/nodes/SoMaterial.h>
#include <Inventor/nodes/SoRotation.h>
#include <Inventor/nodes/SoScale.h>
#include <Inventor/nodes/SoSeparator.h>
#include <Inventor/nodes/SoSphere.h>
#include <Inventor/nodes/SoTranslation.h>
#include <Inventor/projectors/SbSphereProjector.h>

#include <utility>

namespace cubesim::inventor {
namespace {

// The handle is built for a volume of radius 1, and a plane whose normal is x.
constexpr float kFrameHalfSide = 0.68F;
constexpr float kFrameThickness = 0.02F;
constexpr float kKnobDistance = 0.9F;
constexpr float kKnobRadius = 0.045F;

/// Keeps the knob under the pointer. Coin's own projectors hardly turn near the sphere's outline,
/// which is where the knob is when the plane is seen from its edge.
class KnobProjector : public SbSphereProjector {
 public:
  KnobProjector() : SbSphereProjector(TRUE) {}

  [[nodiscard]] SbProjector* copy() const override { return new KnobProjector(*this); }

  SbVec3f project(const SbVec2f& pointer) override {
    const SbLine ray = getWorkingLine(pointer);
    SbVec3f front;
    SbVec3f back;
    if (!sphere.intersect(ray, front, back)) return ray.getClosestPoint(sphere.getCenter());
    return isFront() ? front : back;
  }

  SbRotation getRotation(const SbVec3f& from, const SbVec3f& to) override { return {from, to}; }
};

SoSeparator* painted(const SbColor& colour) {
  auto* material = new SoMaterial;
  material->diffuseColor = colour * 0.5F;
  material->emissiveColor = colour * 0.5F;
  auto* group = new SoSeparator;
  group->addChild(material);
  return group;
}

void add_shape_at(SoSeparator* group, const SbVec3f& position, SoNode* shape) {
  auto* move = new SoTranslation;
  move->translation = position;
  auto* part = new SoSeparator;
  part->addChild(move);
  part->addChild(shape);
  group->addChild(part);
}

SoSeparator* frame_shape(const SbColor& colour) {
  SoSeparator* group = painted(colour);
  constexpr float kLength = 2 * kFrameHalfSide + kFrameThickness;
  for (const bool upright : {false, true}) {
    auto* bar = new SoCube;
    bar->width = kFrameThickness;
    bar->height = upright ? kLength : kFrameThickness;
    bar->depth = upright ? kFrameThickness : kLength;
    for (const float side : {-kFrameHalfSide, kFrameHalfSide}) {
      add_shape_at(group, upright ? SbVec3f(0, 0, side) : SbVec3f(0, side, 0), bar);
    }
  }
  return group;
}

/// The knob is on the side that is cut away, where the volume cannot hide it.
SoSeparator* knob_shape(const SbColor& colour) {
  SoSeparator* group = painted(colour);
  auto* ball = new SoSphere;
  ball->radius = kKnobRadius;
  add_shape_at(group, SbVec3f(-kKnobDistance, 0, 0), ball);
  return group;
}

}  // namespace

PlaneHandle::PlaneHandle(const SbColor& colour, std::function<void(const SbPlane&)> on_drag)
    : on_drag_(std::move(on_drag)),
      projector_(std::make_unique<KnobProjector>()),
      root_(new SoSeparator),
      scale_(new SoScale),
      knob_(new SoRotateSphericalDragger),
      frame_(new SoTranslate1Dragger) {
  root_->ref();
  auto* turn = new SoRotation;
  turn->rotation.connectFrom(&knob_->rotation);
  root_->addChild(scale_);
  root_->addChild(knob_);
  root_->addChild(turn);
  root_->addChild(frame_);

  knob_->setProjector(projector_.get());
  const SbColor active(1, 1, 0.3F);
  knob_->setPart("rotator", knob_shape(colour));
  knob_->setPart("rotatorActive", knob_shape(active));
  for (const char* axes : {"feedback", "feedbackActive"}) {
    knob_->setPart(axes, new SoSeparator);
    frame_->setPart(axes, new SoSeparator);
  }
  frame_->setPart("translator", frame_shape(colour));
  frame_->setPart("translatorActive", frame_shape(active));
  knob_->addValueChangedCallback(dragged, this);
  frame_->addValueChangedCallback(dragged, this);
}

PlaneHandle::~PlaneHandle() {
  knob_->removeValueChangedCallback(dragged, this);
  frame_->removeValueChangedCallback(dragged, this);
  root_->unref();
}

SoNode* PlaneHandle::node() const {
  return root_;
}

void PlaneHandle::place(const SbPlane& plane, float radius) {
  if (plane == plane_ && radius == radius_) return;
  plane_ = plane;
  radius_ = radius;
  placing_ = true;
  scale_->scaleFactor.setValue(radius, radius, radius);
  knob_->rotation = SbRotation(SbVec3f(1, 0, 0), plane.getNormal());
  frame_->translation.setValue(plane.getDistanceFromOrigin() / radius, 0, 0);
  placing_ = false;
}

void PlaneHandle::dragged(void* handle, SoDragger* dragger) {
  auto& self = *static_cast<PlaneHandle*>(handle);
  if (self.placing_ || !dragger->isActive.getValue()) return;
  SbVec3f normal = self.plane_.getNormal();
  float distance = self.plane_.getDistanceFromOrigin();
  if (dragger == self.knob_) {
    self.knob_->rotation.getValue().multVec(SbVec3f(1, 0, 0), normal);
  } else {
    distance = self.frame_->translation.getValue()[0] * self.radius_;
  }
  self.plane_ = SbPlane(normal, distance);
  self.on_drag_(self.plane_);
}

}  // namespace cubesim::inventor
