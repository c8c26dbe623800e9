#include "viewer/transfer_editor.hpp"

#include <QColorDialog>
#include <QLocale>
#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

namespace cubesim::viewer {
namespace {

constexpr std::size_t kValue = 0;
constexpr std::size_t kOpacity = 4;
constexpr int kHandle = 5;  // A point's radius in pixels.
constexpr int kStrip = 10;  // The height of the colours below the plot.

QColor colour_of(const TransferEditor::Point& point) {
  return QColor::fromRgbF(point[1], point[2], point[3]);
}

}  // namespace

TransferEditor::TransferEditor(std::function<void(const QString&)> changed)
    : changed_(std::move(changed)) {
  setFixedHeight(150);
  setToolTip(
      "Opacity over the histogram of the values.\nDrag a point, or click to add one.\n"
      "Double-click a point to colour it, and right-click to remove it.");
}

void TransferEditor::set_histogram(double low, double high, std::vector<double> counts) {
  low_ = low;
  high_ = high > low ? high : low + 1;
  counts_ = std::move(counts);
  update();
}

void TransferEditor::set_points(std::vector<Point> points) {
  if (!dragged_) points_ = std::move(points);
  update();
}

void TransferEditor::set_iso_value(std::optional<double> value) {
  iso_value_ = value;
  update();
}

QRectF TransferEditor::plot() const {
  return QRectF(rect()).adjusted(kHandle + 1, kHandle + 1, -kHandle - 1,
                                 -kHandle - kStrip - fontMetrics().height() - 2);
}

double TransferEditor::x_of(double value) const {
  return plot().left() + std::clamp((value - low_) / (high_ - low_), 0.0, 1.0) * plot().width();
}

double TransferEditor::value_at(double x) const {
  return low_ + std::clamp((x - plot().left()) / plot().width(), 0.0, 1.0) * (high_ - low_);
}

// The height is the opacity's square root, since a few hundredths a voxel already show.
QPointF TransferEditor::place(const Point& point) const {
  return {x_of(point[kValue]), plot().bottom() - std::sqrt(point[kOpacity]) * plot().height()};
}

std::optional<std::size_t> TransferEditor::point_near(QPoint position) const {
  std::optional<std::size_t> nearest;
  double least = kHandle + 3;
  for (std::size_t index = 0; index < points_.size(); ++index) {
    const double distance = QLineF(place(points_[index]), position).length();
    if (distance >= least) continue;
    least = distance;
    nearest = index;
  }
  return nearest;
}

TransferEditor::Point TransferEditor::interpolated(double value) const {
  const auto after = std::ranges::find_if(points_, [&](auto& at) { return at[kValue] > value; });
  Point result = after == points_.begin() ? *after : *(after - 1);
  if (after != points_.begin() && after != points_.end()) {
    const double share = (value - result[kValue]) / ((*after)[kValue] - result[kValue]);
    for (std::size_t part = 0; part < result.size(); ++part) {
      result[part] = std::lerp(result[part], (*after)[part], share);
    }
  }
  result[kValue] = value;
  return result;
}

void TransferEditor::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const QRectF area = plot();
  painter.fillRect(area, QColor(28, 30, 34));
  if (counts_.empty() || points_.empty()) return;

  // On a logarithmic scale, or the air around a scan would be all that shows.
  const double tallest = std::log1p(std::max(*std::ranges::max_element(counts_), 1.0));
  const double step = area.width() / counts_.size();
  for (std::size_t bin = 0; bin < counts_.size(); ++bin) {
    const double bar = std::log1p(counts_[bin]) / tallest * area.height();
    painter.fillRect(QRectF(area.left() + bin * step, area.bottom() - bar, step + 1, bar) & area,
                     QColor(82, 92, 108));
  }
  QPolygonF curve;
  for (int x = qRound(area.left()); x < area.right(); ++x) {
    const Point point = interpolated(value_at(x));
    curve << place(point);
    painter.fillRect(QRectF(x, area.bottom() + kHandle + 1, 1, kStrip), colour_of(point));
  }
  const QRectF labels(area.left(), 0, area.width(), height());
  painter.drawText(labels, Qt::AlignBottom | Qt::AlignLeft, QString::number(low_));
  painter.drawText(labels, Qt::AlignBottom | Qt::AlignRight, QString::number(high_));
  if (dragged_) {
    const Point& point = points_[*dragged_];
    painter.drawText(
        labels, Qt::AlignBottom | Qt::AlignHCenter,
        QString("%1: opacity %2").arg(point[kValue], 0, 'g', 4).arg(point[kOpacity], 0, 'f', 3));
  }

  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(Qt::white, 1.5));
  painter.drawPolyline(curve);
  painter.setPen(QPen(QColor(48, 140, 198), 1.5));
  for (const Point& point : points_) {
    painter.setBrush(colour_of(point));
    painter.drawEllipse(place(point), kHandle, kHandle);
  }
  if (iso_value_) {
    painter.setPen(QPen(QColor(255, 170, 60), 2));
    painter.drawLine(QLineF(x_of(*iso_value_), area.top(), x_of(*iso_value_), area.bottom()));
  }
}

void TransferEditor::move_point(std::size_t index, QPoint position) {
  Point& point = points_[index];
  const double value = value_at(position.x());
  // Points keep their order, and stay apart.
  const double gap = (high_ - low_) / 1000;
  const double least = index > 0 ? points_[index - 1][kValue] + gap : low_;
  const double most = index + 1 < points_.size() ? points_[index + 1][kValue] - gap : high_;
  if (least <= most) point[kValue] = std::clamp(value, least, most);
  const double root = std::clamp((plot().bottom() - position.y()) / plot().height(), 0.0, 1.0);
  point[kOpacity] = std::round(root * root * 1e4) / 1e4;
  announce();
}

void TransferEditor::announce() {
  QStringList rows;
  for (const Point& point : points_) {
    QStringList numbers;
    for (const double number : point) {
      numbers << QString::number(number, 'g', QLocale::FloatingPointShortest);
    }
    rows << "[" + numbers.join(", ") + "]";
  }
  update();
  changed_("[" + rows.join(", ") + "]");
}

void TransferEditor::mousePressEvent(QMouseEvent* event) {
  if (points_.empty() || dragged_) return;
  const std::optional<std::size_t> near = point_near(event->pos());
  if (event->button() == Qt::RightButton && near && points_.size() > 2) {
    points_.erase(points_.begin() + *near);
    announce();
  } else if (event->button() == Qt::LeftButton && near) {
    dragged_ = near;
    update();
  } else if (event->button() == Qt::LeftButton && plot().contains(event->pos())) {
    const Point point = interpolated(value_at(event->pos().x()));
    const auto after = std::ranges::upper_bound(points_, point);
    dragged_ = after - points_.begin();
    points_.insert(after, point);
    move_point(*dragged_, event->pos());
  }
}

void TransferEditor::mouseMoveEvent(QMouseEvent* event) {
  if (dragged_) move_point(*dragged_, event->pos());
}

void TransferEditor::mouseReleaseEvent(QMouseEvent* /*event*/) {
  dragged_.reset();
  update();
}

void TransferEditor::mouseDoubleClickEvent(QMouseEvent* event) {
  const std::optional<std::size_t> near = point_near(event->pos());
  if (!near || event->button() != Qt::LeftButton) return;
  const QColor colour = QColorDialog::getColor(colour_of(points_[*near]), this, "Colour");
  if (!colour.isValid() || *near >= points_.size()) return;
  Point& point = points_[*near];
  point = {point[kValue], colour.redF(), colour.greenF(), colour.blueF(), point[kOpacity]};
  announce();
}

}  // namespace cubesim::viewer
