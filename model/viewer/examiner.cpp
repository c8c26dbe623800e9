#include "viewer/examiner.hpp"

#include <Inventor/events/SoLocation2Event.h>
#include <Inventor/events/SoMouseButtonEvent.h>
#include <Inventor/nodes/SoOrthographicCamera.h>
#include <Inventor/nodes/SoPerspectiveCamera.h>
#include <Inventor/system/gl.h>

#include <ctime>
#include <numbers>

namespace cubesim::viewer {
namespace {

constexpr double kPausePerRedraw = 4;
constexpr double kLongestPause = 80;  // In milliseconds.

SbVec3f forward_of(const SoCamera& camera) {
  SbVec3f forward;
  camera.orientation.getValue().multVec({0, 0, -1}, forward);
  return forward;
}

}  // namespace

Examiner::Examiner(QWidget* parent, std::function<void()> drawn)
    : SoQtExaminerViewer(parent, nullptr, TRUE, BUILD_NONE), drawn_(std::move(drawn)) {
  setHeadlight(FALSE);
  setAnimationEnabled(FALSE);  // A volume that spun on would never get its figures.
  setBackgroundColor({0, 0, 0});
  setTransparencyType(SoGLRenderAction::SORTED_OBJECT_BLEND);
  pause_.setSingleShot(true);
  QObject::connect(&pause_, &QTimer::timeout, [this] { hurry(); });
}

bool Examiner::in_perspective() const {
  return getCamera() != nullptr && getCamera()->isOfType(SoPerspectiveCamera::getClassTypeId());
}

void Examiner::place_camera(const inventor::Camera& view, const SbMatrix& to_world) {
  if (view.eye.has_value() != in_perspective()) toggleCameraType();
  orbit_to(view, to_world);
  SbVec3f side;
  to_world.multDirMatrix(view.up, side);
  const float scale = side.length() / view.up.length();
  const float span = view.span * scale;
  const float distance = (view.eye ? view.eye->length() : 2 * view.span) * scale;
  SoCamera* camera = getCamera();
  SbVec3f middle;
  to_world.multVecMatrix({0, 0, 0}, middle);
  camera->position = middle - forward_of(*camera) * distance;
  camera->focalDistance = distance;
  if (auto* perspective = dynamic_cast<SoPerspectiveCamera*>(camera)) {
    perspective->heightAngle = 2 * std::atan(span / 2 / distance);
  } else if (auto* parallel = dynamic_cast<SoOrthographicCamera*>(camera)) {
    parallel->height = span;
  }
}

void Examiner::orbit_to(const inventor::Camera& view, const SbMatrix& to_world) {
  SbVec3f middle;
  SbVec3f direction;
  SbVec3f up;
  to_world.multVecMatrix({0, 0, 0}, middle);
  to_world.multDirMatrix(view.direction, direction);
  to_world.multDirMatrix(view.up, up);
  direction.normalize();
  SoCamera* camera = getCamera();
  const float distance = (camera->position.getValue() - middle).length();
  camera->orientation = orientation_of(direction, up);
  camera->position = middle - direction * distance;
  camera->focalDistance = distance;
}

void Examiner::turn(const SbVec3f& axis, float degrees) {
  SoCamera* camera = getCamera();
  const float distance = camera->focalDistance.getValue();
  const SbVec3f focus = camera->position.getValue() + forward_of(*camera) * distance;
  camera->orientation =
      SbRotation(axis, degrees * std::numbers::pi_v<float> / 180) * camera->orientation.getValue();
  camera->position = focus - forward_of(*camera) * distance;
}

void Examiner::magnify(float factor) {
  SoCamera* camera = getCamera();
  if (auto* parallel = dynamic_cast<SoOrthographicCamera*>(camera)) {
    parallel->scaleHeight(1 / factor);
    return;
  }
  const float distance = camera->focalDistance.getValue();
  camera->position =
      camera->position.getValue() + forward_of(*camera) * distance * (1 - 1 / factor);
  camera->focalDistance = distance / factor;
}

void Examiner::remember_view() {
  remembered_.reset(getCamera()->copy());
  remembered_->ref();
}

void Examiner::return_to_view() {
  if (remembered_->getTypeId() != getCamera()->getTypeId()) toggleCameraType();
  if (remembered_->getTypeId() == getCamera()->getTypeId()) {
    getCamera()->copyFieldValues(remembered_.get());
  }
}

SbBool Examiner::processSoEvent(const SoEvent* event) {
  // The viewer's own keys would quit, or enter modes that nothing on the screen shows.
  if (event->isOfType(SoKeyboardEvent::getClassTypeId()) || getCamera() == nullptr) return FALSE;
  // NOLINTBEGIN(bugprone-parent-virtual-call): the render area passes events to the scene.
  if (SoMouseButtonEvent::isButtonPressEvent(event, SoMouseButtonEvent::BUTTON1)) {
    on_handle_ = SoQtRenderArea::processSoEvent(event);
    if (on_handle_) return TRUE;
    // The viewer only notes where the first move of a drag ends, and would lose that move.
    SoLocation2Event start;
    start.setPosition(event->getPosition());
    start.setTime(event->getTime());
    start.setCtrlDown(event->wasCtrlDown());
    start.setShiftDown(event->wasShiftDown());
    SoQtExaminerViewer::processSoEvent(event);
    return SoQtExaminerViewer::processSoEvent(&start);
  }
  if (on_handle_) {
    on_handle_ = !SoMouseButtonEvent::isButtonReleaseEvent(event, SoMouseButtonEvent::BUTTON1);
    return SoQtRenderArea::processSoEvent(event);
  }
  // NOLINTEND(bugprone-parent-virtual-call)
  return SoQtExaminerViewer::processSoEvent(event);
}

void Examiner::hurry() {
  pause_.stop();
  if (redraw_due_) scheduleRedraw();
}

void Examiner::draw_now() {
  pause_.stop();
  render();
}

void Examiner::redraw() {
  redraw_due_ = pause_.isActive();
  if (redraw_due_) return;
  const std::clock_t start = std::clock();  // The processor's time, without waiting for the screen.
  SoQtExaminerViewer::redraw();
  const double milliseconds = 1000.0 * (std::clock() - start) / CLOCKS_PER_SEC;
  pause_.start(static_cast<int>(std::min(kPausePerRedraw * milliseconds, kLongestPause)));
}

void Examiner::actualRedraw() {
  SoQtExaminerViewer::actualRedraw();
  if (snapshot_ != nullptr) {
    const SbVec2s size = getViewportRegion().getWindowSize();
    QImage image(size[0], size[1], QImage::Format_RGB888);
    glPixelStorei(GL_PACK_ALIGNMENT, 4);  // As QImage's rows are.
    glReadPixels(0, 0, size[0], size[1], GL_RGB, GL_UNSIGNED_BYTE, image.bits());
    *snapshot_ = image.transformed(QTransform::fromScale(1, -1));
  }
  drawn_();
}

QImage Examiner::snapshot() {
  QImage image;
  snapshot_ = &image;
  draw_now();
  snapshot_ = nullptr;
  return image;
}

}  // namespace cubesim::viewer
