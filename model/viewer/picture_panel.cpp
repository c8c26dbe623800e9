#include "viewer/picture_panel.hpp"

#include <QLabel>

namespace cubesim::viewer {
namespace {

constexpr int kIsoSteps = 255;

}  // namespace

PicturePanel::PicturePanel(const ParameterForm::Assign& assign, Slide slide)
    : slide_(std::move(slide)) {
  auto* column = new QVBoxLayout(this);
  column->addWidget(make_colours(assign));
  column->addWidget(make_time());
  column->addWidget(make_planes(assign));
  column->addWidget(make_light());
  column->addStretch();
  time_->hide();
}

QGroupBox* PicturePanel::make_colours(const ParameterForm::Assign& assign) {
  auto* form = forms_.emplace_back(new ParameterForm(assign));
  form->add_choice("&Colours", "transfer.function");
  editor_ = new TransferEditor([this](const QString& text) { slide_("transfer.function", text); });
  form->addRow(editor_);
  form->addRow(iso_on_, iso_slider_);
  form->add_entry("Iso val&ue", "iso.value");
  iso_slider_->setRange(0, kIsoSteps);
  iso_slider_->setValue(kIsoSteps / 3);
  connect(iso_on_, &QCheckBox::clicked,
          [this](bool on) { slide_("iso.value", on ? slider_value() : "auto"); });
  connect(iso_slider_, &QSlider::valueChanged, [this] { slide_("iso.value", slider_value()); });
  auto* group = new QGroupBox("Transfer function");
  group->setLayout(form);
  return group;
}

QGroupBox* PicturePanel::make_time() {
  time_ = new QGroupBox("Time");
  auto* label = new QLabel("&Step");
  label->setBuddy(step_);
  step_->setKeyboardTracking(false);
  auto* row = new QHBoxLayout(time_);
  row->addWidget(label);
  row->addWidget(step_slider_);
  row->addWidget(step_);
  connect(step_slider_, &QSlider::valueChanged, step_, &QSpinBox::setValue);
  connect(step_, qOverload<int>(&QSpinBox::valueChanged),
          [this](int step) { slide_("time.step", QString::number(step)); });
  return time_;
}

QGroupBox* PicturePanel::make_planes(const ParameterForm::Assign& assign) {
  auto* row = new QHBoxLayout;
  for (int plane = 0; plane < SoVolumeKit::kPlanes; ++plane) {
    auto* box = planes_.emplace_back(new QCheckBox(QString("&%1").arg(plane + 1)));
    row->addWidget(box);
    connect(box, &QCheckBox::clicked, [this, plane](bool on) { kit_->setPlaneOn(plane, on); });
  }
  row->setSpacing(2);
  connect(handles_, &QCheckBox::clicked, [this](bool on) { kit_->showManipulators = on; });
  auto* form = forms_.emplace_back(new ParameterForm(assign));
  form->addRow(row);
  form->addRow(handles_);
  form->add_choice("Fil&ter", "clip.filter");
  auto* group = new QGroupBox("Clip planes");
  group->setLayout(form);
  return group;
}

QGroupBox* PicturePanel::make_light() {
  ball_ = new LightBall([this](QVector3D towards) {
    light_->direction.setValue(-towards.x(), -towards.y(), -towards.z());
  });
  auto* label = new QLabel("Drag the li&ght on the ball.");
  label->setBuddy(ball_);
  auto* group = new QGroupBox("Light");
  auto* row = new QHBoxLayout(group);
  row->addWidget(ball_);
  row->addWidget(label, 1);
  return group;
}

QString PicturePanel::slider_value() const {
  const double share = static_cast<double>(iso_slider_->value()) / kIsoSteps;
  const double value = std::lerp(range_[0], range_[1], share);
  if (range_[1] <= range_[0]) return QString::number(value);
  // No more digits than the slider can tell apart.
  const double unit = std::pow(10, std::floor(std::log10((range_[1] - range_[0]) / kIsoSteps)));
  return QString::number(std::round(value / unit) * unit, 'g', 12);
}

void PicturePanel::show_iso_value() {
  iso_on_->setChecked(iso_value_.has_value());
  editor_->set_iso_value(iso_value_);
  if (!iso_value_ || range_[1] <= range_[0]) return;
  const QSignalBlocker quiet(iso_slider_);
  const double share = (*iso_value_ - range_[0]) / (range_[1] - range_[0]);
  iso_slider_->setValue(qRound(std::clamp(share, 0.0, 1.0) * kIsoSteps));
}

void PicturePanel::show_values(const Parameters& parameters) {
  for (ParameterForm* form : forms_) form->show_values(parameters);
  bool is_number = false;
  const double iso = parameters.value("iso.value").toDouble(&is_number);
  iso_value_ = is_number ? std::optional(iso) : std::nullopt;
  show_iso_value();
  time_step_ = parameters.value("time.step").toInt();
  const QSignalBlocker quiet(step_);
  const QSignalBlocker quiet_too(step_slider_);
  step_->setValue(time_step_);
  step_slider_->setValue(time_step_);
}

void PicturePanel::show_description(const inventor::Description& description) {
  range_ = description.range;
  editor_->set_histogram(range_[0], range_[1], description.histogram);
  editor_->set_points(description.transfer);
  show_iso_value();
  time_->setVisible(description.steps > 1);
  const QSignalBlocker quiet(step_);
  const QSignalBlocker quiet_too(step_slider_);
  step_->setRange(0, description.steps - 1);
  step_slider_->setRange(0, description.steps - 1);
  step_->setValue(time_step_);
  step_slider_->setValue(time_step_);
}

void PicturePanel::attach(SoVolumeKit* kit, SoDirectionalLight* light) {
  kit_ = kit;
  light_ = light;
  for (int plane = 0; plane < SoVolumeKit::kPlanes; ++plane) {
    planes_[plane]->setEnabled(kit != nullptr);
    planes_[plane]->setChecked(kit != nullptr && kit->isPlaneOn(plane));
  }
  handles_->setEnabled(kit != nullptr);
  handles_->setChecked(kit != nullptr && kit->showManipulators.getValue());
  ball_->parentWidget()->setEnabled(light != nullptr);
  if (light == nullptr) return;
  const SbVec3f towards = -light->direction.getValue();
  ball_->set_direction({towards[0], towards[1], towards[2]});
}

}  // namespace cubesim::viewer
