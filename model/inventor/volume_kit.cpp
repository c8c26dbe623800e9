#include "inventor/volume_kit.hpp"

#include <Inventor/actions/SoGLRenderAction.h>
#include <Inventor/actions/SoGetBoundingBoxAction.h>
#include <Inventor/nodes/SoBaseColor.h>
#include <Inventor/nodes/SoClipPlane.h>
#include <Inventor/nodes/SoCoordinate3.h>
#include <Inventor/nodes/SoIndexedLineSet.h>
#include <Inventor/nodes/SoLightModel.h>
#include <Inventor/nodes/SoPickStyle.h>
#include <Inventor/nodes/SoSeparator.h>
#include <Inventor/nodes/SoTransform.h>

#include <algorithm>
#include <stdexcept>

#include "inventor/plane_handle.hpp"
#include "inventor/volume_state.hpp"

namespace cubesim::inventor {
namespace {

SbPlane first_plane(int n) {
  SbVec3f normal(0, 0, 0);
  normal[n % 3] = n < 3 ? -1 : 1;
  return {normal, 0};
}

SbColor plane_colour(int n) {
  SbColor colour = n < 3 ? SbColor(0.3F, 0.3F, 0.3F) : SbColor(0.9F, 0.9F, 0.9F);
  colour[n % 3] = n < 3 ? 1 : 0.2F;
  return colour;
}

/// Gives a private part these children. It tells nobody: whatever made them change already has.
void fill_part(const SoSFNode& part, const std::vector<SoNode*>& nodes) {
  auto* group = static_cast<SoGroup*>(part.getValue());
  if (!group) return;
  bool same = group->getNumChildren() == std::ssize(nodes);
  for (int i = 0; same && i < group->getNumChildren(); ++i) same = group->getChild(i) == nodes[i];
  if (same) return;
  group->removeAllChildren();
  for (SoNode* node : nodes) group->addChild(node);
}

}  // namespace

/// The box and the manipulators. They follow from the public parts, and are never written.
class KitState {
 public:
  explicit KitState(SoVolumeKit& kit) : kit_(kit) {
    box_->ref();
    auto* unlit = new SoLightModel;
    unlit->model = SoLightModel::BASE_COLOR;
    auto* grey = new SoBaseColor;
    grey->rgb.setValue(0.55F, 0.55F, 0.55F);
    auto* unpickable = new SoPickStyle;
    unpickable->style = SoPickStyle::UNPICKABLE;
    auto* lines = new SoIndexedLineSet;
    int count = 0;
    for (int corner = 0; corner < 8; ++corner) {
      for (const int axis : {1, 2, 4}) {
        if (corner & axis) continue;
        for (const int index : {corner, corner | axis, -1})
          lines->coordIndex.set1Value(count++, index);
      }
    }
    for (SoNode* node : std::array<SoNode*, 5>{unlit, grey, unpickable, corners_, lines}) {
      box_->addChild(node);
    }
  }
  KitState(const KitState&) = delete;
  KitState& operator=(const KitState&) = delete;
  ~KitState() { box_->unref(); }

  /// Gives null if the plane has never been used and is not to be made.
  SoClipPlane* plane(int n, bool make) {
    if (n < 0 || n >= SoVolumeKit::kPlanes) {
      throw std::out_of_range("SoVolumeKit has planes 0 to 5, and none with number " +
                              std::to_string(n));
    }
    const SbName name(("clipPlane" + std::to_string(n)).c_str());
    auto* node = static_cast<SoClipPlane*>(kit_.getPart(name, FALSE));
    if (node || !make) return node;
    node = new SoClipPlane;
    node->plane = first_plane(n);
    node->on = FALSE;
    kit_.setPart(name, node);
    return node;
  }

  void refresh(SoAction* action) {
    // A path through the parts must stay valid while it is followed.
    const SoAction::PathCode code = action->getCurPathCode();
    if (code == SoAction::IN_PATH || code == SoAction::OFF_PATH) return;
    auto* volume = static_cast<SoVolume*>(kit_.volume.getValue());
    const Description* geometry = volume ? volume->state_->geometry() : nullptr;
    // The change that led here has already scheduled a redraw, and these must not add another.
    const SbBool notifying = kit_.enableNotify(FALSE);
    std::vector<SoNode*> box;
    std::vector<SoNode*> handles;
    if (geometry) {
      const float radius = place_corners(geometry->edges);
      if (kit_.showBox.getValue()) box.push_back(box_);
      for (int n = 0; n < SoVolumeKit::kPlanes; ++n) {
        if (!kit_.showManipulators.getValue() || !kit_.isPlaneOn(n)) continue;
        if (!handles_[n]) {
          handles_[n] = std::make_unique<PlaneHandle>(
              plane_colour(n), [this, n](const SbPlane& moved) { kit_.setPlane(n, moved); });
        }
        handles_[n]->place(kit_.getPlane(n), radius);
        handles.push_back(handles_[n]->node());
      }
    }
    fill_part(kit_.boundingBox, box);
    fill_part(kit_.manipulators, handles);
    kit_.enableNotify(notifying);
  }

 private:
  /// Returns the distance to the furthest corner.
  float place_corners(const std::array<SbVec3f, 3>& edges) {
    float radius = 0;
    for (int corner = 0; corner < 8; ++corner) {
      SbVec3f point(0, 0, 0);
      for (int axis = 0; axis < 3; ++axis)
        point += edges[axis] * (corner >> axis & 1 ? 0.5F : -0.5F);
      radius = std::max(radius, point.length());
      if (corners_->point.getNum() <= corner || corners_->point[corner] != point) {
        corners_->point.set1Value(corner, point);
      }
    }
    return radius;
  }

  SoVolumeKit& kit_;
  SoSeparator* box_ = new SoSeparator;
  SoCoordinate3* corners_ = new SoCoordinate3;
  std::array<std::unique_ptr<PlaneHandle>, SoVolumeKit::kPlanes> handles_;
};

}  // namespace cubesim::inventor

SO_KIT_SOURCE(SoVolumeKit)

void SoVolumeKit::initClass() {
  if (getClassTypeId() != SoType::badType()) return;
  SoVolume::initClass();
  SO_KIT_INIT_CLASS(SoVolumeKit, SoBaseKit, "BaseKit");
}

SoVolumeKit::SoVolumeKit() : state_(std::make_unique<cubesim::inventor::KitState>(*this)) {
  SO_KIT_CONSTRUCTOR(SoVolumeKit);
  SO_NODE_ADD_FIELD(showBox, (TRUE));
  SO_NODE_ADD_FIELD(showManipulators, (TRUE));
  // The planes come after the box and the manipulators, and so cut only the volume.
  // clang-format off
  SO_KIT_ADD_CATALOG_ENTRY(topSeparator, SoSeparator, FALSE, this, "", FALSE);
  SO_KIT_ADD_CATALOG_ENTRY(transform, SoTransform, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(boundingBox, SoSeparator, FALSE, topSeparator, "", FALSE);
  SO_KIT_ADD_CATALOG_ENTRY(manipulators, SoSeparator, FALSE, topSeparator, "", FALSE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane0, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane1, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane2, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane3, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane4, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(clipPlane5, SoClipPlane, TRUE, topSeparator, "", TRUE);
  SO_KIT_ADD_CATALOG_ENTRY(volume, SoVolume, TRUE, topSeparator, "", TRUE);
  // clang-format on
  SO_KIT_INIT_INSTANCE();
  isBuiltIn = TRUE;
}

SoVolumeKit::~SoVolumeKit() = default;

SoVolume* SoVolumeKit::getVolume() {
  return static_cast<SoVolume*>(getPart("volume", TRUE));
}

void SoVolumeKit::setPlaneOn(int n, bool on) {
  if (isPlaneOn(n) != on) state_->plane(n, true)->on = on;
}

bool SoVolumeKit::isPlaneOn(int n) {
  const SoClipPlane* node = state_->plane(n, false);
  return node && node->on.getValue();
}

void SoVolumeKit::setPlane(int n, const SbPlane& plane) {
  state_->plane(n, true)->plane = plane;
}

SbPlane SoVolumeKit::getPlane(int n) {
  const SoClipPlane* node = state_->plane(n, false);
  return node ? node->plane.getValue() : cubesim::inventor::first_plane(n);
}

void SoVolumeKit::GLRender(SoGLRenderAction* action) {
  state_->refresh(action);
  SoBaseKit::GLRender(action);
}

void SoVolumeKit::getBoundingBox(SoGetBoundingBoxAction* action) {
  state_->refresh(action);
  SoBaseKit::getBoundingBox(action);
}

void SoVolumeKit::setDefaultOnNonWritingFields() {
  for (SoSFNode* part : {&topSeparator, &boundingBox, &manipulators}) part->setDefault(TRUE);
  SoBaseKit::setDefaultOnNonWritingFields();
}
