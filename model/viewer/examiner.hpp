// Inventor's examiner viewer, without modes: a drag that starts on a handle moves the handle, and
// any other moves the camera.
#pragma once

#include <Inventor/Qt/viewers/SoQtExaminerViewer.h>

#include <QImage>
#include <QTimer>
#include <functional>

#include "viewer/scene.hpp"

namespace cubesim::viewer {

class Examiner : public SoQtExaminerViewer {
 public:
  /// `drawn` is called after each redraw.
  Examiner(QWidget* parent, std::function<void()> drawn);

  [[nodiscard]] bool in_perspective() const;
  /// Gives the view of a description, of a volume that stands in the world by that matrix.
  void place_camera(const inventor::Camera& view, const SbMatrix& to_world);
  /// Takes only the direction of that view, and keeps the distance, the zoom and the projection.
  void orbit_to(const inventor::Camera& view, const SbMatrix& to_world);
  /// About the point that the camera looks at, by an axis in the camera's own frame.
  void turn(const SbVec3f& axis, float degrees);
  void magnify(float factor);
  /// The viewer's own home is lost when the projection changes.
  void remember_view();
  void return_to_view();
  /// Where OpenGL is in software, a redraw for each move of the mouse would starve the drafts, so
  /// each is followed by a pause. This ends the pause.
  void hurry();
  void draw_now();
  /// Draws the scene, and reads it back.
  QImage snapshot();

 protected:
  SbBool processSoEvent(const SoEvent* event) override;
  void redraw() override;
  void actualRedraw() override;

 private:
  std::function<void()> drawn_;
  std::unique_ptr<SoNode, Unref> remembered_;
  QTimer pause_;
  bool redraw_due_ = false;
  bool on_handle_ = false;
  QImage* snapshot_ = nullptr;
};

}  // namespace cubesim::viewer
