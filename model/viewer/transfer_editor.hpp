// The transfer function as points to drag, over the volume's histogram.
#pragma once

#include <QWidget>
#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace cubesim::viewer {

class TransferEditor : public QWidget {
 public:
  /// Value, red, green, blue and opacity.
  using Point = std::array<double, 5>;

  /// `changed` gets the user's function as a value of transfer.function.
  explicit TransferEditor(std::function<void(const QString&)> changed);

  /// The counts are of equal parts of the range.
  void set_histogram(double low, double high, std::vector<double> counts);
  /// Is ignored during a drag, when it could only be an earlier state of the user's own.
  void set_points(std::vector<Point> points);
  void set_iso_value(std::optional<double> value);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;

 private:
  [[nodiscard]] QRectF plot() const;
  [[nodiscard]] double x_of(double value) const;
  [[nodiscard]] double value_at(double x) const;
  [[nodiscard]] QPointF place(const Point& point) const;
  [[nodiscard]] std::optional<std::size_t> point_near(QPoint position) const;
  /// What the function is at that value.
  [[nodiscard]] Point interpolated(double value) const;
  void move_point(std::size_t index, QPoint position);
  void announce();

  std::function<void(const QString&)> changed_;
  double low_ = 0;
  double high_ = 1;
  std::vector<double> counts_;
  std::vector<Point> points_;
  std::optional<double> iso_value_;
  std::optional<std::size_t> dragged_;
};

}  // namespace cubesim::viewer
