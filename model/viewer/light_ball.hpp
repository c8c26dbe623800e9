// A lit ball, on which the user drags the light about.
#pragma once

#include <QVector3D>
#include <QWidget>
#include <functional>

namespace cubesim::viewer {

/// Directions are towards the light, with x to the right, y up and z towards the user.
class LightBall : public QWidget {
 public:
  explicit LightBall(std::function<void(QVector3D)> moved);
  void set_direction(QVector3D direction);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
  void mouseMoveEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void move_to(QPointF spot);

  std::function<void(QVector3D)> moved_;
  QPointF spot_;  // The direction's x and y.
};

}  // namespace cubesim::viewer
