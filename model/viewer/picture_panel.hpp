// The controls of what is drawn: transfer function, iso value, time, clip planes and light.
#pragma once

#include <QCheckBox>
#include <QGroupBox>
#include <QSlider>
#include <QSpinBox>

#include "viewer/light_ball.hpp"
#include "viewer/parameter_form.hpp"
#include "viewer/scene.hpp"
#include "viewer/transfer_editor.hpp"

namespace cubesim::viewer {

class PicturePanel : public QWidget {
 public:
  /// Gets a key and a valid value, at each step of a drag.
  using Slide = std::function<void(const QString&, const QString&)>;

  PicturePanel(const ParameterForm::Assign& assign, Slide slide);

  void show_values(const Parameters& parameters);
  void show_description(const inventor::Description& description);
  /// The nodes that the controls change from now on. Either may be null.
  void attach(SoVolumeKit* kit, SoDirectionalLight* light);
  void step_time(int steps) { step_->setValue(step_->value() + steps); }

 private:
  QGroupBox* make_colours(const ParameterForm::Assign& assign);
  QGroupBox* make_time();
  QGroupBox* make_planes(const ParameterForm::Assign& assign);
  QGroupBox* make_light();
  [[nodiscard]] QString slider_value() const;
  void show_iso_value();

  Slide slide_;
  std::vector<ParameterForm*> forms_;
  TransferEditor* editor_ = nullptr;
  QCheckBox* iso_on_ = new QCheckBox("&Iso-surface");
  QSlider* iso_slider_ = new QSlider(Qt::Horizontal);
  QGroupBox* time_ = nullptr;
  QSpinBox* step_ = new QSpinBox;
  QSlider* step_slider_ = new QSlider(Qt::Horizontal);
  std::vector<QCheckBox*> planes_;
  QCheckBox* handles_ = new QCheckBox("Show their &handles");
  LightBall* ball_ = nullptr;

  std::array<double, 2> range_{0, 1};
  std::optional<double> iso_value_;
  int time_step_ = 0;
  SoVolumeKit* kit_ = nullptr;
  SoDirectionalLight* light_ = nullptr;
};

}  // namespace cubesim::viewer
