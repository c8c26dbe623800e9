#include "viewer/light_ball.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <cmath>

namespace cubesim::viewer {
namespace {

constexpr int kBallRadius = 28;

}  // namespace

LightBall::LightBall(std::function<void(QVector3D)> moved) : moved_(std::move(moved)) {
  setFixedSize(2 * kBallRadius + 4, 2 * kBallRadius + 4);
  setFocusPolicy(Qt::StrongFocus);
  setToolTip("Drag the light, or move it with the arrow keys. It turns with the camera.");
}

void LightBall::set_direction(QVector3D direction) {
  spot_ = direction.normalized().toPointF();
  update();
}

void LightBall::move_to(QPointF spot) {
  constexpr double kRim = 0.999;
  const double length = std::hypot(spot.x(), spot.y());
  spot_ = length > kRim ? spot * (kRim / length) : spot;
  update();
  moved_(QVector3D(spot_.x(), spot_.y(), std::sqrt(1 - QPointF::dotProduct(spot_, spot_))));
}

void LightBall::paintEvent(QPaintEvent* /*event*/) {
  const QPointF middle = QRectF(rect()).center();
  QRadialGradient shading(middle + QPointF(spot_.x(), -spot_.y()) * kBallRadius, 1.5 * kBallRadius);
  shading.setColorAt(0, Qt::white);
  shading.setColorAt(0.25, QColor(215, 200, 175));
  shading.setColorAt(1, QColor(35, 33, 30));
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setBrush(shading);
  painter.setPen(QPen(hasFocus() ? palette().highlight() : palette().dark(), 1.5));
  painter.drawEllipse(middle, kBallRadius, kBallRadius);
}

void LightBall::mouseMoveEvent(QMouseEvent* event) {
  const QPointF offset = (event->pos() - QRectF(rect()).center()) / kBallRadius;
  move_to({offset.x(), -offset.y()});
}

void LightBall::keyPressEvent(QKeyEvent* event) {
  const auto is = [&](Qt::Key key) { return event->key() == key ? 0.1 : 0.0; };
  const QPointF step(is(Qt::Key_Right) - is(Qt::Key_Left), is(Qt::Key_Up) - is(Qt::Key_Down));
  if (step.isNull()) {
    QWidget::keyPressEvent(event);
  } else {
    move_to(spot_ + step);
  }
}

}  // namespace cubesim::viewer
